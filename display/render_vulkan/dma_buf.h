#pragma once

#include <map>

#include "display/buffer/image_buffer.h"
#include "display/render_vulkan/resources.h"

// Lets the GPU read a decoder's dma-bufs, so that the CPU need not touch the pixels.
namespace vitrine::vulkan {

// Makes an image that samples one plane of a decoder's buffer in place. Throws VulkanError if the
// GPU cannot do that.
[[nodiscard]] DeviceImage import_plane(const Gpu& gpu, const ImageBuffer::Plane& plane, Extent size,
                                       VkFormat format);

// Takes such an image over from its decoder, for shaders to read.
void acquire_imported(const Gpu& gpu, VkCommandBuffer commands, VkImage image);

// A decoder's frame as the source of a copy. This serves a GPU that cannot sample linear images,
// such as a Raspberry Pi's, and rows that are not aligned as the GPU's sampler needs.
class ImportedFrame {
public:
    // Throws VulkanError if the GPU cannot import the frame's dma-bufs.
    ImportedFrame(const Gpu& gpu, const ImageBuffer& frame);

    // Copies each plane into its image, and leaves the images for shaders to read.
    void record_copies(const Gpu& gpu, VkCommandBuffer commands, const ImageBuffer& frame,
                       std::span<const DeviceImage> planes) const;

private:
    struct Source {
        Memory memory;
        BufferHandle buffer;
    };

    std::map<int, Source> sources_;  // by file descriptor
};

}  // namespace vitrine::vulkan
