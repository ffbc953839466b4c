#include "display/vk_layer/surface.h"

#include "display/wsi/convert.h"

namespace vitrine::layer {

bool Surface::lost() const {
    return epoch != present_queue->epoch() || !present_queue->connector().offers(mode);
}

void Surface::require_alive() const {
    if (lost()) {
        throw VulkanError(VK_ERROR_SURFACE_LOST_KHR, "using a surface");
    }
}

const scanout::Plane& Surface::hardware() const {
    return engine->description().planes.at(plane);
}

uint32_t Surface::drm_format(VkFormat format) const {
    const bool opaque = blend == scanout::Blend::opaque;
    uint32_t candidate = 0;
    if (format == VK_FORMAT_B8G8R8A8_UNORM || format == VK_FORMAT_B8G8R8A8_SRGB) {
        candidate = opaque ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_ARGB8888;
    } else if (format == VK_FORMAT_R5G6B5_UNORM_PACK16 && opaque) {
        candidate = DRM_FORMAT_RGB565;
    }
    return hardware().formats.contains(candidate) ? candidate : 0;
}

std::vector<VkSurfaceFormatKHR> Surface::formats() const {
    std::vector<VkSurfaceFormatKHR> offered;
    for (const VkFormat format :
         {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R5G6B5_UNORM_PACK16}) {
        if (drm_format(format) != 0) {
            offered.push_back({format, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR});
        }
    }
    if (hardware().prefers_rgb565 && drm_format(VK_FORMAT_R5G6B5_UNORM_PACK16) != 0) {
        std::rotate(offered.begin(), offered.end() - 1, offered.end());
    }
    return offered;
}

VkSurfaceCapabilitiesKHR Surface::capabilities() const {
    // The plane makes up what the application's preTransform leaves of the surface's transform.
    VkSurfaceTransformFlagsKHR transforms = 0;
    for (const Rotation rotation : hardware().rotations) {
        transforms |= to_vulkan(transform - rotation);
    }
    transforms |= to_vulkan(transform);

    return {
        .minImageCount = 2,
        .maxImageCount = 8,
        .currentExtent = to_vulkan(extent),
        .minImageExtent = to_vulkan(extent),
        .maxImageExtent = to_vulkan(extent),
        .maxImageArrayLayers = 1,
        .supportedTransforms = transforms,
        .currentTransform = to_vulkan(transform),
        .supportedCompositeAlpha =
            VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR | VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
        .supportedUsageFlags = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
                               VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                               VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
    };
}

VkDeviceGroupPresentModeFlagsKHR Surface::group_present_modes() const {
    const bool shared = !present_queue->connector().present_rectangles.empty();
    return VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR |
           (shared ? VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR : 0);
}

std::vector<Rect> Surface::present_rectangles() const {
    const std::vector<Rect>& of_display = present_queue->connector().present_rectangles;
    if (of_display.empty()) {
        return {whole(extent)};
    }
    std::vector<Rect> rects;
    for (const Rect& rect : of_display) {
        if (const Rect part = intersect(rect, whole(extent)); !part.empty()) {
            rects.push_back(part);
        }
    }
    return rects;
}

}  // namespace vitrine::layer
