#include "display/vulkan/textures.h"

#include <cstring>

#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

DescriptorPool make_pool(const Gpu& gpu, uint32_t sets) {
    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, sets};
    return {gpu.device,
            vkCreateDescriptorPool,
            {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
             .maxSets = sets,
             .poolSizeCount = 1,
             .pPoolSizes = &size},
            "vkCreateDescriptorPool"};
}

}  // namespace

Texture::Texture(const Gpu& gpu, const Pipelines& pipelines, Extent size,
                 VkImageUsageFlags other_usage)
    : image_(gpu, size, VK_IMAGE_USAGE_SAMPLED_BIT | other_usage),
      view_(make_view(gpu, image(), bitmap_format)),
      pool_(make_pool(gpu, 2)) {
    const VkDescriptorSetAllocateInfo one{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = pool_.get(),
        .descriptorSetCount = 1,
        .pSetLayouts = &pipelines.texture_layout(),
    };
    for (const bool smooth : {false, true}) {
        VkDescriptorSet& set = sets_[smooth ? 1 : 0];
        check(vkAllocateDescriptorSets(gpu.device, &one, &set), "vkAllocateDescriptorSets");

        const VkDescriptorImageInfo source{pipelines.sampler(smooth), view_.get(),
                                           VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        const VkWriteDescriptorSet write{
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = set,
            .descriptorCount = 1,
            .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
            .pImageInfo = &source,
        };
        vkUpdateDescriptorSets(gpu.device, 1, &write, 0, nullptr);
    }
}

TextureCache::TextureCache(const Gpu& gpu, const Pipelines& pipelines)
    : gpu_(gpu),
      pipelines_(pipelines),
      white_(std::make_shared<Bitmap>(Bitmap{{1, 1}, {0xffffffff}})) {}

VkDescriptorSet TextureCache::binding_for(const std::shared_ptr<const Bitmap>& bitmap) {
    const std::shared_ptr<const Bitmap>& wanted = bitmap ? bitmap : white_;
    auto found = entries_.find(wanted.get());
    if (found == entries_.end()) {
        Texture texture(gpu_, pipelines_, wanted->size, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
        found = entries_.emplace(wanted.get(), Entry{wanted, std::move(texture)}).first;
        uploads_.push_back(wanted);
    }
    return found->second.texture.binding(wanted->smooth);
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

        constexpr VkImageLayout writable = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
        VkImage image = entries_.at(bitmap.get()).texture.image();
        const VkBufferImageCopy copy{
            .bufferOffset = offset,
            .imageSubresource = colour_layer,
            .imageExtent = with_depth(bitmap->size),
        };
        change_layout(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, writable);
        vkCmdCopyBufferToImage(commands, staging_.handle.get(), image, writable, 1, &copy);
        change_layout(commands, image, writable, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
        offset += bytes.size();
    }
}

// This runs before each frame's look-ups, so a new bitmap at a dead one's address finds no entry.
void TextureCache::release_unused() {
    staging_ = {};
    std::erase_if(entries_, [](const auto& entry) { return entry.second.bitmap.expired(); });
}

}  // namespace vitrine::vulkan
