#include "display/vk_layer/api/plane_properties.h"

#include <algorithm>

#include "display/vk_layer/usage_rules.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

Extent lesser_of(Extent a, Extent b) {
    return {std::min(a.width, b.width), std::min(a.height, b.height)};
}

// How far a rectangle of size `inner` can move inside one of size `outer`.
VkOffset2D room_to_move(Extent outer, Extent inner) {
    return {outer.width - inner.width, outer.height - inner.height};
}

}  // namespace

const scanout::Plane& plane_at(const scanout::DeviceInfo& device, uint32_t index,
                               const char* rule) {
    require(index < device.planes.size(), rule, "there is no such plane");
    return device.planes[index];
}

// Each plane lies one above the highest earlier plane that it can share a display with.
std::vector<uint32_t> stack_indices(const scanout::DeviceInfo& device) {
    std::vector<uint32_t> next_on(device.connectors.size());
    std::vector<uint32_t> indices;
    for (const scanout::Plane& plane : device.planes) {
        uint32_t index = 0;
        for (const uint32_t connector : plane.connectors) {
            index = std::max(index, next_on[connector]);
        }
        for (const uint32_t connector : plane.connectors) {
            next_on[connector] = index + 1;
        }
        indices.push_back(index);
    }
    return indices;
}

VkSurfaceTransformFlagsKHR transforms_of(const scanout::DeviceInfo& device, uint32_t connector) {
    VkSurfaceTransformFlagsKHR transforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    for (const scanout::Plane& plane : device.planes) {
        if (plane.reaches(connector)) {
            for (const Rotation rotation : plane.rotations) {
                transforms |= to_vulkan(rotation);
            }
            break;
        }
    }
    return transforms;
}

VkDisplayPlaneAlphaFlagsKHR alpha_modes_of(const scanout::Plane& plane) {
    return VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR |
           (plane.plane_alpha ? VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR : 0) |
           (plane.coverage_alpha ? VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR : 0) |
           (plane.premultiplied_alpha ? VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR : 0);
}

Extent largest_image(const scanout::DeviceInfo& device, int max_image_side) {
    return lesser_of(device.max_buffer_size, {max_image_side, max_image_side});
}

VkDisplayPlaneCapabilitiesKHR capabilities_of(const scanout::Plane& plane, Extent screen,
                                              Extent largest) {
    const bool scales = plane.max_upscale > 1 || plane.max_downscale > 1;
    const Extent max_src = scales || plane.can_crop ? largest : lesser_of(screen, largest);
    const Extent min_dst = plane.can_position ? lesser_of(plane.min_size, screen) : screen;
    const Extent min_src = lesser_of(scales ? plane.min_size : min_dst, max_src);
    return {
        .supportedAlpha = alpha_modes_of(plane),
        .maxSrcPosition = plane.can_crop ? room_to_move(max_src, min_src) : VkOffset2D{},
        .minSrcExtent = to_vulkan(min_src),
        .maxSrcExtent = to_vulkan(max_src),
        .maxDstPosition = room_to_move(screen, min_dst),
        .minDstExtent = to_vulkan(min_dst),
        .maxDstExtent = to_vulkan(screen),
    };
}

}  // namespace vitrine::layer
