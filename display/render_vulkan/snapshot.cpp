#include <cstring>

#include "display/render_vulkan/painter.h"
#include "display/render_vulkan/renderer.h"
#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

Bitmap read_back(const Gpu& gpu, const Target& target) {
    Bitmap bitmap = Bitmap::transparent(target.size);
    const HostBuffer buffer(gpu, std::span(bitmap.pixels).size_bytes(),
                            VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    const VkBufferImageCopy copy{.imageSubresource = colour_layer,
                                 .imageExtent = with_depth(target.size)};
    const VkMemoryBarrier to_host{
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_HOST_READ_BIT,
    };

    Submission submission(gpu);
    VkCommandBuffer commands = submission.begin();
    vkCmdCopyImageToBuffer(commands, target.image, target.rest_layout, buffer.handle.get(), 1,
                           &copy);
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &to_host, 0, nullptr, 0, nullptr);
    submission.submit({});
    submission.wait();

    std::memcpy(bitmap.pixels.data(), buffer.bytes.data(), buffer.bytes.size());
    bitmap.lay_over_black();
    return bitmap;
}

}  // namespace

struct Snapshots::Device {
    Gpu gpu{DisplayAccess::none};
    Pipelines pipelines{gpu};
};

Snapshots::Snapshots() : device_(std::make_unique<Device>()) {}

Snapshots::~Snapshots() = default;

int Snapshots::max_image_side() const {
    return static_cast<int>(device_->gpu.properties.limits.maxImageDimension2D);
}

Bitmap Snapshots::take(Extent size, std::span<const LayerFrame> layers) const {
    if (!size.fits_in({max_image_side(), max_image_side()})) {
        throw std::runtime_error("this GPU cannot paint an image of " + to_string(size));
    }
    auto& [gpu, pipelines] = *device_;
    const DeviceImage image(gpu, size,
                            VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
    Target target(gpu, pipelines, image.handle.get(), bitmap_format, size,
                  VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);

    const std::vector<ComposedLayer> parts = all_in_one(size, layers);
    const PaintJob job{&target, whole(size), parts};

    Painter painter(gpu, pipelines);
    painter.paint({&job, 1}, layers, {});
    return read_back(gpu, target);
}

}  // namespace vitrine::vulkan
