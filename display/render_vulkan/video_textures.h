#pragma once

#include <list>

#include "display/frame/video_frame.h"
#include "display/render_vulkan/pipelines.h"
#include "display/render_vulkan/resources.h"

namespace vitrine::vulkan {

[[nodiscard]] VideoConstants video_constants(const VideoFrame& frame);

// Lets the video shader read frames. A dma-buf is read where it lies. Other frames are uploaded as
// they are, into images that the next frame of that size takes over.
class VideoTextures {
public:
    VideoTextures(const Gpu& gpu, const Pipelines& pipelines) : gpu_(gpu), pipelines_(pipelines) {}

    // A new frame is not readable until `record_uploads`.
    [[nodiscard]] VkDescriptorSet binding_for(const std::shared_ptr<const VideoFrame>& frame);
    void record_uploads(VkCommandBuffer commands);

    // Call when the GPU is done with the last frame.
    void release_unused();

private:
    struct Entry {
        std::weak_ptr<const VideoFrame> frame;
        Extent size;
        bool interleaved = false;
        bool imported = false;
        bool spare = false;  // its frame had gone before this paint began

        std::vector<DeviceImage> planes;
        std::array<ImageView, 3> views;  // each gives Y, Cb or Cr as red
        DescriptorPool pool;
        VkDescriptorSet set = VK_NULL_HANDLE;
        HostBuffer staging;
    };

    [[nodiscard]] Entry& entry_for(const VideoFrame& frame);
    [[nodiscard]] Entry make_entry(const VideoFrame& frame, bool imported) const;
    static void upload(VkCommandBuffer commands, const VideoFrame& frame, Entry& entry);

    const Gpu& gpu_;
    const Pipelines& pipelines_;
    std::list<Entry> entries_;
    std::vector<Entry*> fresh_;
    std::vector<std::shared_ptr<const VideoFrame>> in_use_;  // so that no decoder overwrites them
    bool import_failed_ = false;
};

}  // namespace vitrine::vulkan
