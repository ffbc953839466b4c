#pragma once

#include <list>

#include "display/buffer/image_buffer.h"
#include "display/render_vulkan/dma_buf.h"
#include "display/render_vulkan/pipelines.h"
#include "display/render_vulkan/resources.h"

namespace vitrine::vulkan {

[[nodiscard]] VideoConstants video_constants(const ImageBuffer& frame);

// Lets the video shader read frames. A dma-buf is sampled in place if the GPU can do that. Other
// frames are copied into images, which the next frame of that size takes over.
class VideoTextures {
public:
    VideoTextures(const Gpu& gpu, const Pipelines& pipelines) : gpu_(gpu), pipelines_(pipelines) {}

    // A new frame is not readable until `record_uploads`.
    [[nodiscard]] VkDescriptorSet binding_for(const std::shared_ptr<const ImageBuffer>& frame);
    void record_uploads(VkCommandBuffer commands);

    // Call when the GPU is done with the last frame.
    void release_unused();

private:
    // How the GPU gets at a dma-buf's pixels, best first.
    enum class Route { sample_in_place, copy_on_gpu, copy_on_cpu };

    struct Entry {
        std::weak_ptr<const ImageBuffer> frame;
        Extent size;
        bool interleaved = false;
        bool imported = false;  // its planes are the decoder's memory
        bool spare = false;     // its frame had gone before this paint began

        std::vector<DeviceImage> planes;
        std::array<ImageView, 3> views;  // each gives Y, Cb or Cr as red
        DescriptorPool pool;
        VkDescriptorSet set = VK_NULL_HANDLE;
        std::optional<ImportedFrame> copy_source;  // if the GPU fills the planes
        HostBuffer staging;                        // if the CPU does
    };

    [[nodiscard]] Entry& entry_for(const ImageBuffer& frame);
    [[nodiscard]] Entry& reusable_entry_for(const ImageBuffer& frame);
    [[nodiscard]] Entry make_entry(const ImageBuffer& frame, bool imported) const;
    void upload(VkCommandBuffer commands, const ImageBuffer& frame, Entry& entry) const;

    const Gpu& gpu_;
    const Pipelines& pipelines_;
    std::list<Entry> entries_;
    std::vector<Entry*> fresh_;
    std::vector<std::shared_ptr<const ImageBuffer>> in_use_;  // so that no decoder overwrites them
    Route route_ = Route::sample_in_place;
};

}  // namespace vitrine::vulkan
