#include "display/render_vulkan/textures.h"

#include <cstring>

namespace vitrine::vulkan {

DescriptorPool make_pool(const Gpu& gpu, uint32_t images) {
    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, images};
    return {gpu.device,
            vkCreateDescriptorPool,
            {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
             .maxSets = images,
             .poolSizeCount = 1,
             .pPoolSizes = &size},
            "vkCreateDescriptorPool"};
}

VkDescriptorSet make_binding(const Gpu& gpu, const DescriptorPool& pool,
                             VkDescriptorSetLayout layout,
                             std::span<const VkDescriptorImageInfo> sources) {
    const VkDescriptorSetAllocateInfo one{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = pool.get(),
        .descriptorSetCount = 1,
        .pSetLayouts = &layout,
    };
    VkDescriptorSet set = VK_NULL_HANDLE;
    check(vkAllocateDescriptorSets(gpu.device, &one, &set), "vkAllocateDescriptorSets");

    for (uint32_t binding = 0; binding < sources.size(); ++binding) {
        const VkWriteDescriptorSet write{
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = set,
            .dstBinding = binding,
            .descriptorCount = 1,
            .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
            .pImageInfo = &sources[binding],
        };
        vkUpdateDescriptorSets(gpu.device, 1, &write, 0, nullptr);
    }
    return set;
}

Texture::Texture(const Gpu& gpu, const Pipelines& pipelines, Extent size,
                 VkImageUsageFlags other_usage)
    : image_(gpu, size, VK_IMAGE_USAGE_SAMPLED_BIT | other_usage),
      view_(make_view(gpu, image(), bitmap_format)),
      pool_(make_pool(gpu, 2)) {
    for (const bool smooth : {false, true}) {
        const VkDescriptorImageInfo source{pipelines.sampler(smooth), view_.get(),
                                           VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        sets_[smooth ? 1 : 0] =
            make_binding(gpu, pool_, pipelines.texture_layout(Shader::bitmap), {&source, 1});
    }
}

TextureCache::TextureCache(const Gpu& gpu, const Pipelines& pipelines)
    : gpu_(gpu), pipelines_(pipelines) {}

VkDescriptorSet TextureCache::binding_for(const std::shared_ptr<const Bitmap>& bitmap) {
    auto found = entries_.find(bitmap.get());
    if (found == entries_.end()) {
        Texture texture(gpu_, pipelines_, bitmap->size, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
        found = entries_.emplace(bitmap.get(), Entry{bitmap, std::move(texture)}).first;
        uploads_.push_back(bitmap);
    }
    return found->second.texture.binding(bitmap->smooth);
}

void TextureCache::record_uploads(VkCommandBuffer commands) {
    size_t total = 0;
    for (const auto& bitmap : uploads_) {
        total += std::span(bitmap->pixels).size_bytes();
    }
    if (total == 0) {
        return;
    }
    staging_ = HostBuffer(gpu_, total, VK_BUFFER_USAGE_TRANSFER_SRC_BIT);

    size_t offset = 0;
    for (const auto& bitmap : std::exchange(uploads_, {})) {
        const auto bytes = std::as_bytes(std::span(bitmap->pixels));
        std::memcpy(&staging_.bytes[offset], bytes.data(), bytes.size());
        fill_image(commands, entries_.at(bitmap.get()).texture.image(), bitmap->size,
                   {staging_.handle.get(), offset});
        offset += bytes.size();
    }
}

// This runs before each frame's look-ups, so a new bitmap at a dead one's address finds no entry.
void TextureCache::release_unused() {
    staging_ = {};
    std::erase_if(entries_, [](const auto& entry) { return entry.second.bitmap.expired(); });
}

}  // namespace vitrine::vulkan
