#pragma once

#include "display/frame/video_frame.h"
#include "display/render_vulkan/resources.h"

namespace vitrine::vulkan {

// An image to sample, over one plane of a decoder's buffer. Throws VulkanError if the GPU cannot
// read it where it lies.
[[nodiscard]] DeviceImage import_plane(const Gpu& gpu, const VideoFrame::Plane& plane, Extent size,
                                       VkFormat format);

// Takes such an image over from its decoder, for shaders to read.
void acquire_imported(const Gpu& gpu, VkCommandBuffer commands, VkImage image);

}  // namespace vitrine::vulkan
