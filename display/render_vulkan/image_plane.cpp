#include "display/render_vulkan/image_plane.h"

#include <algorithm>

#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

// The layer gets a reference of its own to the image, which it gives up by calling `pfnRelease`.
VkDisplayBufferVITRINE lend(const std::shared_ptr<const ImageBuffer>& image) {
    using Reference = std::shared_ptr<const ImageBuffer>;
    VkDisplayBufferVITRINE buffer{
        .extent = to_vulkan(image->size),
        .format = to_vulkan(image->format),
        .pfnMap = [](void* reference, uint32_t plane) -> const void* {
            return (*static_cast<Reference*>(reference))->map(plane);
        },
        .pfnRelease = [](void* reference) { delete static_cast<Reference*>(reference); },
        .pUserData = new Reference(image),
    };
    for (size_t index = 0; index < image->plane_count(); ++index) {
        const ImageBuffer::Plane& plane = image->planes[index];
        buffer.planes[index] = {plane.dma_buf, static_cast<uint32_t>(plane.offset),
                                static_cast<uint32_t>(plane.stride)};
    }
    return buffer;
}

template <class T>
void add_once(std::vector<T>& values, const T& value) {
    if (std::ranges::count(values, value) == 0) {
        values.push_back(value);
    }
}

}  // namespace

void add_buffer_formats(const Gpu& gpu, PlaneCaps& plane) {
    if (gpu.layer.buffer_formats == nullptr || !gpu.has_display_swapchain) {
        return;
    }
    for (const VkDisplayBufferFormatVITRINE& offered : enumerate<VkDisplayBufferFormatVITRINE>(
             gpu.layer.buffer_formats, gpu.device, plane.index)) {
        const BufferFormat format = from_vulkan(offered);
        add_once(plane.buffer_layouts, format.layout);
        add_once(plane.yuv_colours, format.colours);
    }
}

ImagePlane::ImagePlane(const Gpu& gpu, const std::string& display, const Mode& mode, uint32_t plane)
    : gpu_(gpu) {
    const VkDisplayModeParametersKHR parameters{to_vulkan(mode.size),
                                                static_cast<uint32_t>(mode.refresh_mhz)};
    check(gpu.layer.create_buffer_chain(gpu.device, display.c_str(), &parameters, plane, &chain_),
          "giving a video a plane");
}

ImagePlane::~ImagePlane() {
    gpu_.layer.destroy_buffer_chain(gpu_.device, chain_);
}

bool ImagePlane::is_alive() const {
    return gpu_.layer.buffer_chain_status(gpu_.device, chain_) != VK_ERROR_SURFACE_LOST_KHR;
}

void ImagePlane::update(std::shared_ptr<const ImageBuffer> image, const SourceAndDestination& shown,
                        double alpha) {
    is_new_ = is_new_ || image != image_;
    moved_ = moved_ || shown.src != shown_.src || shown.dst != shown_.dst || alpha != alpha_;
    image_ = std::move(image);
    shown_ = shown;
    alpha_ = alpha;
}

bool ImagePlane::acquire() {
    acquired_ = check(gpu_.layer.acquire_buffer_chain(gpu_.device, chain_),
                      "acquiring a video's plane") == VK_SUCCESS;
    return acquired_;
}

VkResult ImagePlane::present(bool persistent) {
    const VkDisplayBufferVITRINE buffer = is_new_ ? lend(image_) : VkDisplayBufferVITRINE();
    const VkDisplayBufferPresentInfoVITRINE info{
        .pBuffer = is_new_ ? &buffer : nullptr,
        .srcRect = to_vulkan(shown_.src),
        .dstRect = to_vulkan(shown_.dst),
        .alpha = static_cast<float>(alpha_),
        .persistent = persistent ? VK_TRUE : VK_FALSE,
    };
    is_new_ = moved_ = acquired_ = false;
    return gpu_.layer.present_buffer(gpu_.device, chain_, &info);
}

}  // namespace vitrine::vulkan
