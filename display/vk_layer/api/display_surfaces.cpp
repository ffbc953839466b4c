// vkCreateDisplayPlaneSurfaceKHR.

#include <algorithm>
#include <cmath>

#include "display/vk_layer/api/commands.h"
#include "display/vk_layer/api/plane_properties.h"
#include "display/vk_layer/surface.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

// Qt 6.4 leaves the transform at 0, and later versions say INHERIT.
Rotation checked_transform(UsageRules& rules, VkSurfaceTransformFlagBitsKHR transform,
                           VkSurfaceTransformFlagsKHR supported) {
    constexpr const char* rule = "VUID-VkDisplaySurfaceCreateInfoKHR-transform-06740";
    constexpr const char* fault = "the display does not support the transform";
    if (rules.forgives(names_no_transform(transform), rule, "transform names no transform",
                       "using the identity")) {
        return Rotation::none;
    }
    const std::optional<Rotation> rotation = from_vulkan(transform);
    require(rotation.has_value(), rule, fault);
    rules.forgives((supported & transform) == 0, rule, fault,
                   "the swapchain's preTransform must do the turning");
    return rotation.value_or(Rotation::none);
}

double checked_global_alpha(UsageRules& rules, const VkDisplaySurfaceCreateInfoKHR& info) {
    if (info.alphaMode != VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR) {
        return 1;
    }
    const float alpha = std::isnan(info.globalAlpha) ? 1 : std::clamp(info.globalAlpha, 0.0F, 1.0F);
    rules.forgives(alpha != info.globalAlpha, "VUID-VkDisplaySurfaceCreateInfoKHR-alphaMode-01254",
                   "globalAlpha is not from 0 to 1", "using the nearest that is");
    return alpha;
}

// A mode that the plane lacks is forgiven where an opaque plane gives the same picture. Only black
// lies beneath the lowest plane, and premultiplied pixels over black keep their colours.
scanout::Blend checked_blend(UsageRules& rules, VkDisplayPlaneAlphaFlagBitsKHR mode, double alpha,
                             const scanout::Plane& plane, bool is_lowest) {
    constexpr const char* rule = "VUID-VkDisplaySurfaceCreateInfoKHR-alphaMode-01255";
    constexpr const char* fault = "the plane lacks the alpha mode";
    const bool premultiplied = mode == VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR;
    if ((alpha_modes_of(plane) & mode) == 0) {
        require(mode == 0 || (mode == VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR && alpha == 1) ||
                    (premultiplied && is_lowest),
                rule, fault);
        rules.forgives(true, rule, fault, "showing it opaque");
        return scanout::Blend::opaque;
    }
    if (premultiplied) {
        return scanout::Blend::premultiplied;
    }
    return mode == VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR ? scanout::Blend::coverage
                                                            : scanout::Blend::opaque;
}

Extent checked_image_extent(UsageRules& rules, Extent extent, Extent of_mode, Extent largest) {
    constexpr const char* rule = "VUID-VkDisplaySurfaceCreateInfoKHR-width-01256";
    if (rules.forgives(extent == Extent{}, rule, "imageExtent is 0x0", "using the mode's size")) {
        extent = of_mode;
    }
    require(!whole(extent).empty() && extent.fits_in(largest), rule,
            "imageExtent is empty or too large");
    return extent;
}

VkResult create_surface(VkInstance handle, const VkDisplaySurfaceCreateInfoKHR* info,
                        const VkAllocationCallbacks* /*unused*/, VkSurfaceKHR* out) {
    const Instance& instance = instance_of(handle);
    UsageRules& rules = *instance.rules;
    const Lock lock = instance.engine->lock();
    const scanout::DeviceInfo& device = instance.engine->description();
    const auto& [present_queue, mode] = object_of<DisplayMode>(info->displayMode);
    const scanout::Plane& plane =
        plane_at(device, info->planeIndex, "VUID-VkDisplaySurfaceCreateInfoKHR-planeIndex-01252");
    const uint32_t stack_index = stack_indices(device)[info->planeIndex];

    // If the screen was unplugged since the program asked, the surface is lost and there is no
    // error.
    VkSurfaceTransformFlagsKHR transforms = ~0U;
    if (present_queue->connector().usable()) {
        require(plane.reaches(present_queue->index()) && !plane.is_underlay, "planeIndex",
                "the plane cannot reach the display");
        rules.forgives(info->planeStackIndex != stack_index,
                       "VUID-VkDisplaySurfaceCreateInfoKHR-planeReorderPossible-01253",
                       "planeStackIndex is not the plane's currentStackIndex",
                       "the plane keeps its place");
        transforms = transforms_of(device, present_queue->index());
    }
    const Rotation transform = checked_transform(rules, info->transform, transforms);
    const double alpha = checked_global_alpha(rules, *info);

    *out = registry<Surface>().add<VkSurfaceKHR>(std::make_unique<Surface>(Surface{
        .engine = instance.engine.get(),
        .rules = &rules,
        .present_queue = present_queue,
        .epoch = present_queue->epoch(),
        .mode = mode,
        .plane = info->planeIndex,
        .extent = checked_image_extent(rules, from_vulkan(info->imageExtent), mode.size,
                                       largest_image(device, instance.max_image_side)),
        .transform = transform,
        .blend = checked_blend(rules, info->alphaMode, alpha, plane, stack_index == 0),
        .alpha = alpha,
    }));
    return VK_SUCCESS;
}

}  // namespace

Commands display_surface_commands() {
    return {VITRINE_COMMAND(vkCreateDisplayPlaneSurfaceKHR, create_surface)};
}

}  // namespace vitrine::layer
