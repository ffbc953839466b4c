#pragma once

#include "display/frame/bitmap.h"
#include "display/render_vulkan/pipelines.h"
#include "display/render_vulkan/resources.h"

namespace vitrine::vulkan {

// For this many images, in at most as many sets.
[[nodiscard]] DescriptorPool make_pool(const Gpu& gpu, uint32_t images);

// A set that binds `sources` from 0 up.
[[nodiscard]] VkDescriptorSet make_binding(const Gpu& gpu, const DescriptorPool& pool,
                                           VkDescriptorSetLayout layout,
                                           std::span<const VkDescriptorImageInfo> sources);

// An image that the shader can read, with either filter.
class Texture {
public:
    Texture(const Gpu& gpu, const Pipelines& pipelines, Extent size, VkImageUsageFlags other_usage);

    [[nodiscard]] VkImage image() const { return image_.handle.get(); }
    [[nodiscard]] VkDescriptorSet binding(bool smooth) const { return sets_[smooth ? 1 : 0]; }

private:
    DeviceImage image_;
    ImageView view_;
    DescriptorPool pool_;
    std::array<VkDescriptorSet, 2> sets_{};
};

// Keeps a texture for each bitmap, for as long as anything else holds that bitmap.
class TextureCache {
public:
    TextureCache(const Gpu& gpu, const Pipelines& pipelines);

    // A new bitmap is not readable until `record_uploads`.
    [[nodiscard]] VkDescriptorSet binding_for(const std::shared_ptr<const Bitmap>& bitmap);
    void record_uploads(VkCommandBuffer commands);

    [[nodiscard]] size_t staged_bytes() const { return staging_.bytes.size(); }

    // Call when the GPU is done with the last frame.
    void release_unused();

private:
    struct Entry {
        std::weak_ptr<const Bitmap> bitmap;
        Texture texture;
    };

    const Gpu& gpu_;
    const Pipelines& pipelines_;
    std::map<const Bitmap*, Entry> entries_;
    std::vector<std::shared_ptr<const Bitmap>> uploads_;
    HostBuffer staging_;
};

}  // namespace vitrine::vulkan
