#include "display/render_vulkan/video_textures.h"

#include <algorithm>
#include <cstring>

#include "base/log.h"
#include "display/render_vulkan/textures.h"

namespace vitrine::vulkan {
namespace {

VkFormat format_of(const ImageBuffer& frame, size_t plane) {
    return frame.bytes_per_sample(plane) == 2 ? VK_FORMAT_R8G8_UNORM : VK_FORMAT_R8_UNORM;
}

// The size is rounded up, because the next plane's offset must be a multiple of 4.
size_t packed_bytes(const ImageBuffer& frame, size_t plane) {
    return (frame.size_of(plane).area() * frame.bytes_per_sample(plane) + 3) / 4 * 4;
}

}  // namespace

// The chroma of an odd size reaches half a sample past the picture.
VideoConstants video_constants(const ImageBuffer& frame) {
    const auto width = static_cast<float>(frame.size_of(1).width);
    const auto height = static_cast<float>(frame.size_of(1).height);
    return {
        .to_rgb = frame.to_rgb(),
        .chroma_scale = {static_cast<float>(frame.size.width) / (2 * width),
                         static_cast<float>(frame.size.height) / (2 * height)},
        .chroma_offset = {frame.chroma_at_left ? 0.25F / width : 0, 0},
    };
}

VkDescriptorSet VideoTextures::binding_for(const std::shared_ptr<const ImageBuffer>& frame) {
    in_use_.push_back(frame);
    for (const Entry& entry : entries_) {
        if (entry.frame.lock() == frame) {
            return entry.set;
        }
    }
    Entry& entry = entry_for(*frame);
    entry.frame = frame;
    entry.spare = false;
    fresh_.push_back(&entry);
    return entry.set;
}

void VideoTextures::record_uploads(VkCommandBuffer commands) {
    for (Entry* entry : std::exchange(fresh_, {})) {
        if (entry->imported) {
            for (const DeviceImage& plane : entry->planes) {
                acquire_imported(gpu_, commands, plane.handle.get());
            }
        } else if (entry->copy_source) {
            entry->copy_source->record_copies(gpu_, commands, *entry->frame.lock(), entry->planes);
        } else {
            upload(commands, *entry->frame.lock(), *entry);
        }
    }
}

void VideoTextures::release_unused() {
    in_use_.clear();
    std::erase_if(entries_, [](const Entry& entry) {
        return entry.spare || (entry.imported && entry.frame.expired());
    });
    for (Entry& entry : entries_) {
        entry.spare = entry.frame.expired();
        entry.copy_source.reset();
    }
}

// A route that has failed once is not tried again. Tiled frames always go through the CPU.
VideoTextures::Entry& VideoTextures::entry_for(const ImageBuffer& frame) {
    const bool in_dma_buf =
        frame.planes[0].dma_buf >= 0 && frame.format.layout.modifier == modifier_linear;
    if (in_dma_buf && route_ == Route::sample_in_place) {
        try {
            return entries_.emplace_back(make_entry(frame, true));
        } catch (const VulkanError&) {
            route_ = Route::copy_on_gpu;
        }
    }
    Entry& entry = reusable_entry_for(frame);
    if (in_dma_buf && route_ == Route::copy_on_gpu) {
        try {
            entry.copy_source.emplace(gpu_, frame);
        } catch (const VulkanError& error) {
            log("{}; video frames will be copied by the CPU", error.what());
            route_ = Route::copy_on_cpu;
        }
    }
    return entry;
}

VideoTextures::Entry& VideoTextures::reusable_entry_for(const ImageBuffer& frame) {
    const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
        return entry.spare && entry.size == frame.size &&
               entry.interleaved == frame.is_interleaved();
    });
    return found != entries_.end() ? *found : entries_.emplace_back(make_entry(frame, false));
}

VideoTextures::Entry VideoTextures::make_entry(const ImageBuffer& frame, bool imported) const {
    Entry entry{.size = frame.size, .interleaved = frame.is_interleaved(), .imported = imported};
    for (size_t plane = 0; plane < frame.plane_count(); ++plane) {
        const Extent size = frame.size_of(plane);
        const VkFormat format = format_of(frame, plane);
        constexpr auto usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
        entry.planes.push_back(imported ? import_plane(gpu_, frame.planes[plane], size, format)
                                        : DeviceImage(gpu_, size, usage, format));
    }

    std::array<VkDescriptorImageInfo, 3> sources{};
    for (size_t component = 0; component < sources.size(); ++component) {
        const size_t plane = std::min(component, frame.plane_count() - 1);
        entry.views[component] =
            make_view(gpu_, entry.planes[plane].handle.get(), format_of(frame, plane),
                      component > plane ? VK_COMPONENT_SWIZZLE_G : VK_COMPONENT_SWIZZLE_IDENTITY);
        sources[component] = {pipelines_.sampler(component > 0), entry.views[component].get(),
                              VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    }
    entry.pool = make_pool(gpu_, sources.size());
    entry.set = make_binding(gpu_, entry.pool, pipelines_.texture_layout(Shader::video), sources);
    return entry;
}

void VideoTextures::upload(VkCommandBuffer commands, const ImageBuffer& frame, Entry& entry) const {
    if (entry.staging.bytes.empty()) {
        const size_t bytes =
            packed_bytes(frame, 0) + (frame.plane_count() - 1) * packed_bytes(frame, 1);
        entry.staging = HostBuffer(gpu_, bytes, VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    }
    size_t offset = 0;
    for (size_t plane = 0; plane < frame.plane_count(); ++plane) {
        const Extent size = frame.size_of(plane);
        const size_t row_bytes = static_cast<size_t>(size.width) * frame.bytes_per_sample(plane);
        const uint8_t* row = frame.map(plane);
        for (int y = 0; row != nullptr && y < size.height; ++y, row += frame.planes[plane].stride) {
            std::memcpy(&entry.staging.bytes[offset + y * row_bytes], row, row_bytes);
        }
        fill_image(commands, entry.planes[plane].handle.get(), size,
                   {entry.staging.handle.get(), offset});
        offset += packed_bytes(frame, plane);
    }
}

}  // namespace vitrine::vulkan
