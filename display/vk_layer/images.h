#pragma once

#include "display/vk_layer/surface.h"

namespace vitrine::layer {

struct PresentableImage {
    std::shared_ptr<scanout::Buffer> buffer;  // holds the pixels, but is null on the copy path
    ChildMemory memory;
    ChildImage image;
};

// A swapchain's images, on the best buffer path that works. Shared swapchains have one set.
class ImageSet : NonCopyable {
public:
    // Tries `best`, then each lesser path.
    ImageSet(Device& device, const Surface& surface, const VkSwapchainCreateInfoKHR& info,
             BufferPath best);

    [[nodiscard]] BufferPath path() const { return path_; }
    [[nodiscard]] uint32_t size() const { return images_.size(); }
    [[nodiscard]] const PresentableImage& operator[](uint32_t index) const {
        return images_.at(index);
    }
    [[nodiscard]] bool concurrent() const { return !families_.empty(); }

    // Makes another image that can be bound to the memory of one of these.
    [[nodiscard]] VkResult create_alias(const VkAllocationCallbacks* allocator,
                                        VkImage* image) const;

    // Gives an image its memory, if that was deferred. Call it under the engine's lock.
    void give_memory(uint32_t index);

private:
    void fall_back(const char* cause);
    [[nodiscard]] PresentableImage make_image();
    [[nodiscard]] PresentableImage make_image_without_memory();
    void bind_memory(PresentableImage& made) const;
    [[nodiscard]] VkResult create(const scanout::BufferLayout* layout,
                                  const VkAllocationCallbacks* allocator, VkImage* image) const;
    [[nodiscard]] bool can_import(std::optional<uint64_t> modifier) const;
    [[nodiscard]] std::vector<uint64_t> common_modifiers() const;
    [[nodiscard]] scanout::BufferRequest linear_request() const;
    void import_dma_buf(PresentableImage& made, const VkMemoryRequirements& needs) const;
    void import_host_pointer(PresentableImage& made, const VkMemoryRequirements& needs) const;
    void allocate(PresentableImage& made, VkDeviceSize size, uint32_t types,
                  const void* next) const;

    Device& device_;
    Extent extent_;
    VkFormat format_;
    VkImageUsageFlags usage_;
    VkImageCreateFlags flags_ = 0;
    std::vector<VkFormat> view_formats_;
    std::vector<uint32_t> families_;  // the queue families that share the images concurrently
    uint32_t drm_format_ = 0;
    std::vector<uint64_t> plane_modifiers_;
    BufferPath path_;
    scanout::BufferRequest request_;  // from which the last buffer was made
    std::vector<PresentableImage> images_;
};

}  // namespace vitrine::layer
