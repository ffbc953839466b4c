#pragma once

#include <span>

#include "display/vk_layer/images.h"

namespace vitrine::layer {

// The GPU work that hands one presentable image to the display and takes it back: ownership
// barriers where the display shares its memory, else a copy out to memory that the CPU can read.
class Transfer : NonCopyable {
public:
    Transfer(Device& device, const ImageSet& images, uint32_t index, Extent extent,
             uint32_t pixel_size);
    ~Transfer();

    // Submits the hand-over, after `waits`. `region` is what the copy path must read out. With
    // `want_fence`, it returns a sync file for the work if the driver can make one.
    [[nodiscard]] UniqueFd release(Queue& queue, std::span<const VkSemaphore> waits,
                                   const Region& region, bool want_fence);

    // False if the device was lost.
    [[nodiscard]] bool wait() const;

    // On the copy path, after `wait`.
    void copy_out(const Region& region, const scanout::Buffer& buffer) const;

    // Takes the image back, and signals the application's semaphore and fence.
    void reclaim(VkSemaphore semaphore, VkFence fence);

private:
    struct Commands {
        ChildCommandPool pool;
        VkCommandBuffer release = VK_NULL_HANDLE;
        VkCommandBuffer reclaim = VK_NULL_HANDLE;
    };

    [[nodiscard]] Commands& commands_for(uint32_t family);
    void record_ownership(VkCommandBuffer commands, uint32_t family, bool releasing) const;
    void record_copy(VkCommandBuffer commands, const Region& region) const;
    void make_staging();
    void make_exportable_semaphore();
    void submit(Queue& queue, const VkSubmitInfo& work, VkFence fence) const;
    [[nodiscard]] size_t staging_offset(int x, int y) const;

    Device& device_;
    const ImageSet& images_;
    VkImage image_;
    Extent extent_;
    uint32_t pixel_size_;

    std::map<uint32_t, Commands> commands_;  // by queue family
    ChildFence done_;
    ChildSemaphore exported_;
    ChildMemory staging_memory_;
    ChildBuffer staging_;
    void* staged_ = nullptr;

    Queue* queue_ = nullptr;  // of the last release
    bool in_flight_ = false;  // `done_` will signal
    bool released_ = false;   // to the display, and not yet taken back
    bool reclaiming_ = false;
};

}  // namespace vitrine::layer
