// VK_KHR_display and VK_KHR_get_display_properties2.

#include <algorithm>

#include "display/vk_layer/api/commands.h"
#include "display/vk_layer/surface.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

PresentationEngine& engine_of(const void* dispatchable) {
    return *instance_of(dispatchable).engine;
}

const scanout::Plane& plane_at(const PresentationEngine& engine, uint32_t index, const char* rule) {
    require(index < engine.description().planes.size(), rule, "there is no such plane");
    return engine.description().planes[index];
}

// What the display's lowest plane can do.
VkSurfaceTransformFlagsKHR transforms_of(const PresentationEngine& engine,
                                         const PresentQueue& present_queue) {
    VkSurfaceTransformFlagsKHR transforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    for (const scanout::Plane& plane : engine.description().planes) {
        if (plane.reaches(present_queue.index())) {
            for (const Rotation rotation : plane.rotations) {
                transforms |= to_vulkan(rotation);
            }
            break;
        }
    }
    return transforms;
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

std::vector<VkDisplayKHR> displays_of(PresentationEngine& engine, const scanout::Plane& plane) {
    std::vector<VkDisplayKHR> displays;
    for (PresentQueue& present_queue : engine.present_queues()) {
        if (present_queue.connector().usable() && plane.reaches(present_queue.index())) {
            displays.push_back(handle_of<VkDisplayKHR>(present_queue));
        }
    }
    return displays;
}

// Only the first of the two calls probes, so that both see the same displays.
std::vector<VkDisplayPropertiesKHR> list_displays(VkPhysicalDevice physical, bool counting) {
    PresentationEngine& engine = engine_of(physical);
    const Lock lock = engine.lock();
    if (counting) {
        engine.refresh();
    }

    std::vector<VkDisplayPropertiesKHR> displays;
    for (PresentQueue& present_queue : engine.present_queues()) {
        if (const scanout::Connector& connector = present_queue.connector(); connector.usable()) {
            displays.push_back({
                .display = handle_of<VkDisplayKHR>(present_queue),
                .displayName = present_queue.lasting_name(),
                .physicalDimensions = to_vulkan(connector.size_mm),
                .physicalResolution = to_vulkan(connector.modes.front().size),
                .supportedTransforms = transforms_of(engine, present_queue),
                .planeReorderPossible = VK_FALSE,
                .persistentContent = connector.keeps_picture ? VK_TRUE : VK_FALSE,
            });
        }
    }
    return displays;
}

std::vector<VkDisplayPlanePropertiesKHR> list_planes(VkPhysicalDevice physical) {
    PresentationEngine& engine = engine_of(physical);
    const Lock lock = engine.lock();
    std::vector<VkDisplayPlanePropertiesKHR> planes;
    for (const uint32_t stack_index : stack_indices(engine.description())) {
        const auto index = static_cast<uint32_t>(planes.size());
        const std::vector<VkDisplayKHR> reachable =
            displays_of(engine, engine.description().planes[index]);

        // A plane that only one display can use belongs to it, even while it is off.
        VkDisplayKHR current = reachable.size() == 1 ? reachable.front() : VK_NULL_HANDLE;
        for (PresentQueue& present_queue : engine.present_queues()) {
            current = present_queue.has_swapchain_on(index) ? handle_of<VkDisplayKHR>(present_queue)
                                                            : current;
        }
        planes.push_back({current, stack_index});
    }
    return planes;
}

std::vector<VkDisplayModePropertiesKHR> list_modes(VkPhysicalDevice physical,
                                                   VkDisplayKHR display) {
    const Lock lock = engine_of(physical).lock();
    auto& present_queue = object_of<PresentQueue>(display);
    std::vector<VkDisplayModePropertiesKHR> modes;
    for (const Mode& mode : present_queue.connector().modes) {
        modes.push_back({handle_of<VkDisplayModeKHR>(present_queue.lasting_mode(mode)),
                         {to_vulkan(mode.size), static_cast<uint32_t>(mode.refresh_mhz)}});
    }
    return modes;
}

VkDisplayPlaneAlphaFlagsKHR alpha_modes_of(const scanout::Plane& plane) {
    return VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR |
           (plane.plane_alpha ? VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR : 0) |
           (plane.coverage_alpha ? VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR : 0) |
           (plane.premultiplied_alpha ? VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR : 0);
}

VkResult get_displays(VkPhysicalDevice physical, uint32_t* count, VkDisplayPropertiesKHR* out) {
    return answer(list_displays(physical, out == nullptr), count, out);
}

VkResult get_displays2(VkPhysicalDevice physical, uint32_t* count, VkDisplayProperties2KHR* out) {
    return answer(list_displays(physical, out == nullptr), count, out,
                  &VkDisplayProperties2KHR::displayProperties);
}

VkResult get_planes(VkPhysicalDevice physical, uint32_t* count, VkDisplayPlanePropertiesKHR* out) {
    return answer(list_planes(physical), count, out);
}

VkResult get_planes2(VkPhysicalDevice physical, uint32_t* count,
                     VkDisplayPlaneProperties2KHR* out) {
    return answer(list_planes(physical), count, out,
                  &VkDisplayPlaneProperties2KHR::displayPlaneProperties);
}

VkResult get_modes(VkPhysicalDevice physical, VkDisplayKHR display, uint32_t* count,
                   VkDisplayModePropertiesKHR* out) {
    return answer(list_modes(physical, display), count, out);
}

VkResult get_modes2(VkPhysicalDevice physical, VkDisplayKHR display, uint32_t* count,
                    VkDisplayModeProperties2KHR* out) {
    return answer(list_modes(physical, display), count, out,
                  &VkDisplayModeProperties2KHR::displayModeProperties);
}

VkResult get_supported_displays(VkPhysicalDevice physical, uint32_t index, uint32_t* count,
                                VkDisplayKHR* out) {
    PresentationEngine& engine = engine_of(physical);
    const Lock lock = engine.lock();
    const scanout::Plane& plane =
        plane_at(engine, index, "VUID-vkGetDisplayPlaneSupportedDisplaysKHR-planeIndex-01249");
    return answer(displays_of(engine, plane), count, out);
}

// Gives the screen's own mode that is nearest, within 0.1 Hz. We invent no timings.
VkResult create_mode(VkPhysicalDevice physical, VkDisplayKHR display,
                     const VkDisplayModeCreateInfoKHR* info,
                     const VkAllocationCallbacks* /*unused*/, VkDisplayModeKHR* out) {
    const Mode wanted = from_vulkan(info->parameters);
    int64_t nearest = 100;
    VkResult result = VK_ERROR_INITIALIZATION_FAILED;
    for (const VkDisplayModePropertiesKHR& candidate : list_modes(physical, display)) {
        const Mode mode = from_vulkan(candidate.parameters);
        const int64_t distance = std::abs(int64_t{mode.refresh_mhz} - wanted.refresh_mhz);
        if (mode.size == wanted.size && distance < nearest) {
            nearest = distance;
            *out = candidate.displayMode;
            result = VK_SUCCESS;
        }
    }
    return result;
}

VkResult get_plane_capabilities(VkPhysicalDevice physical, VkDisplayModeKHR mode, uint32_t index,
                                VkDisplayPlaneCapabilitiesKHR* out) {
    PresentationEngine& engine = engine_of(physical);
    const Lock lock = engine.lock();
    const scanout::Plane& plane = plane_at(engine, index, "planeIndex");
    const Extent screen = object_of<DisplayMode>(mode).mode.size;

    const bool scales = plane.max_upscale > 1 || plane.max_downscale > 1;
    const Extent min_dst = plane.can_position ? plane.min_size : screen;
    const Extent min_src = scales ? plane.min_size : min_dst;
    const Extent max_src = scales || plane.can_crop ? engine.description().max_buffer_size : screen;
    const auto slack = [](Extent outer, Extent inner) {
        return VkOffset2D{std::max(outer.width - inner.width, 0),
                          std::max(outer.height - inner.height, 0)};
    };
    *out = {
        .supportedAlpha = alpha_modes_of(plane),
        .maxSrcPosition = plane.can_crop ? slack(max_src, min_src) : VkOffset2D{},
        .minSrcExtent = to_vulkan(min_src),
        .maxSrcExtent = to_vulkan(max_src),
        .maxDstPosition = slack(screen, min_dst),
        .minDstExtent = to_vulkan(min_dst),
        .maxDstExtent = to_vulkan(screen),
    };
    return VK_SUCCESS;
}

VkResult get_plane_capabilities2(VkPhysicalDevice physical, const VkDisplayPlaneInfo2KHR* info,
                                 VkDisplayPlaneCapabilities2KHR* out) {
    return get_plane_capabilities(physical, info->mode, info->planeIndex, &out->capabilities);
}

scanout::Blend blend_of(VkDisplayPlaneAlphaFlagBitsKHR mode) {
    if (mode == VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR) {
        return scanout::Blend::premultiplied;
    }
    return mode == VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR ? scanout::Blend::coverage
                                                            : scanout::Blend::opaque;
}

VkResult create_surface(VkInstance instance, const VkDisplaySurfaceCreateInfoKHR* info,
                        const VkAllocationCallbacks* /*unused*/, VkSurfaceKHR* out) {
    PresentationEngine& engine = engine_of(instance);
    const Lock lock = engine.lock();
    const auto& [present_queue, mode] = object_of<DisplayMode>(info->displayMode);
    const scanout::Plane& plane =
        plane_at(engine, info->planeIndex, "VUID-VkDisplaySurfaceCreateInfoKHR-planeIndex-01252");
    const bool global_alpha = info->alphaMode == VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR;
    const Extent extent = from_vulkan(info->imageExtent);

    // A screen that was unplugged since the application asked makes a lost surface, and no error.
    if (present_queue->connector().usable()) {
        require(plane.reaches(present_queue->index()), "planeIndex",
                "the plane cannot reach the display");
        require(info->planeStackIndex == stack_indices(engine.description())[info->planeIndex],
                "VUID-VkDisplaySurfaceCreateInfoKHR-planeReorderPossible-01253",
                "planeStackIndex is not the plane's currentStackIndex");
        require((transforms_of(engine, *present_queue) & info->transform) != 0,
                "VUID-VkDisplaySurfaceCreateInfoKHR-transform-06740",
                "the display does not support the transform");
    }
    require(!global_alpha || (info->globalAlpha >= 0 && info->globalAlpha <= 1),
            "VUID-VkDisplaySurfaceCreateInfoKHR-alphaMode-01254", "globalAlpha is not from 0 to 1");
    require((alpha_modes_of(plane) & info->alphaMode) != 0,
            "VUID-VkDisplaySurfaceCreateInfoKHR-alphaMode-01255", "the plane lacks the alpha mode");
    require(!whole(extent).empty() && extent.fits_in(engine.description().max_buffer_size),
            "VUID-VkDisplaySurfaceCreateInfoKHR-width-01256", "imageExtent is empty or too large");

    *out = registry<Surface>().add<VkSurfaceKHR>(std::make_unique<Surface>(Surface{
        .engine = &engine,
        .present_queue = present_queue,
        .epoch = present_queue->epoch(),
        .mode = mode,
        .plane = info->planeIndex,
        .extent = extent,
        .transform = from_vulkan(info->transform).value_or(Rotation::none),
        .blend = blend_of(info->alphaMode),
        .alpha = global_alpha ? info->globalAlpha : 1,
    }));
    return VK_SUCCESS;
}

// The layer opens its own device, so there is nothing to acquire from or release to another.
VkResult release_display(VkPhysicalDevice /*physical*/, VkDisplayKHR /*display*/) {
    return VK_SUCCESS;
}

VkResult acquire_drm_display(VkPhysicalDevice /*physical*/, int32_t /*fd*/,
                             VkDisplayKHR /*display*/) {
    return VK_ERROR_INITIALIZATION_FAILED;
}

VkResult get_drm_display(VkPhysicalDevice /*physical*/, int32_t /*fd*/, uint32_t /*connector*/,
                         VkDisplayKHR* display) {
    *display = VK_NULL_HANDLE;
    return VK_ERROR_INITIALIZATION_FAILED;
}

}  // namespace

Commands display_commands() {
    return {
        VITRINE_COMMAND(vkGetPhysicalDeviceDisplayPropertiesKHR, get_displays),
        VITRINE_COMMAND(vkGetPhysicalDeviceDisplayProperties2KHR, get_displays2),
        VITRINE_COMMAND(vkGetPhysicalDeviceDisplayPlanePropertiesKHR, get_planes),
        VITRINE_COMMAND(vkGetPhysicalDeviceDisplayPlaneProperties2KHR, get_planes2),
        VITRINE_COMMAND(vkGetDisplayModePropertiesKHR, get_modes),
        VITRINE_COMMAND(vkGetDisplayModeProperties2KHR, get_modes2),
        VITRINE_COMMAND(vkGetDisplayPlaneSupportedDisplaysKHR, get_supported_displays),
        VITRINE_COMMAND(vkCreateDisplayModeKHR, create_mode),
        VITRINE_COMMAND(vkGetDisplayPlaneCapabilitiesKHR, get_plane_capabilities),
        VITRINE_COMMAND(vkGetDisplayPlaneCapabilities2KHR, get_plane_capabilities2),
        VITRINE_COMMAND(vkCreateDisplayPlaneSurfaceKHR, create_surface),
        VITRINE_COMMAND(vkReleaseDisplayEXT, release_display),
        VITRINE_COMMAND(vkAcquireDrmDisplayEXT, acquire_drm_display),
        VITRINE_COMMAND(vkGetDrmDisplayEXT, get_drm_display),
    };
}

}  // namespace vitrine::layer
