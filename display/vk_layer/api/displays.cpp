// VK_KHR_display and VK_KHR_get_display_properties2.

#include <algorithm>

#include "display/vk_layer/api/commands.h"
#include "display/vk_layer/api/plane_properties.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

PresentationEngine& engine_of(const void* dispatchable) {
    return *instance_of(dispatchable).engine;
}

// An underlay takes no image that Vulkan can present, so it is offered for no display.
std::vector<VkDisplayKHR> displays_of(PresentationEngine& engine, const scanout::Plane& plane) {
    std::vector<VkDisplayKHR> displays;
    for (PresentQueue& present_queue : engine.present_queues()) {
        if (present_queue.connector().usable() && plane.reaches(present_queue.index()) &&
            !plane.is_underlay) {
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
                .supportedTransforms = transforms_of(engine.description(), present_queue.index()),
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
        VkDisplayKHR current = VK_NULL_HANDLE;
        for (PresentQueue& present_queue : engine.present_queues()) {
            current = present_queue.has_source_on(index) ? handle_of<VkDisplayKHR>(present_queue)
                                                         : current;
        }
        planes.push_back({current, stack_index});
    }
    return planes;
}

std::vector<VkDisplayModePropertiesKHR> list_modes(VkPhysicalDevice physical,
                                                   VkDisplayKHR display) {
    Instance& instance = instance_of(physical);
    const Lock lock = instance.engine->lock();
    instance.max_image_side =
        std::max(instance.max_image_side, instance.max_image_side_of(physical));

    auto& present_queue = object_of<PresentQueue>(display);
    std::vector<VkDisplayModePropertiesKHR> modes;
    for (const Mode& mode : present_queue.connector().modes) {
        modes.push_back({handle_of<VkDisplayModeKHR>(present_queue.lasting_mode(mode)),
                         {to_vulkan(mode.size), static_cast<uint32_t>(mode.refresh_mhz)}});
    }
    return modes;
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
    const scanout::Plane& plane = plane_at(
        engine.description(), index, "VUID-vkGetDisplayPlaneSupportedDisplaysKHR-planeIndex-01249");
    return answer(displays_of(engine, plane), count, out);
}

// The layer invents no timings, so it gives the screen's own nearest mode, within 0.1 Hz.
VkResult create_mode(VkPhysicalDevice physical, VkDisplayKHR display,
                     const VkDisplayModeCreateInfoKHR* info,
                     const VkAllocationCallbacks* /*unused*/, VkDisplayModeKHR* out) {
    const Mode wanted = from_vulkan(info->parameters);
    int64_t nearest = 100;
    VkResult result = VK_ERROR_INITIALIZATION_FAILED;
    for (const VkDisplayModePropertiesKHR& candidate : list_modes(physical, display)) {
        const Mode mode = from_vulkan(candidate.parameters);
        const int64_t distance = std::abs(int64_t{mode.refresh_mhz} - wanted.refresh_mhz);
        if (mode.size == wanted.size && wanted.refresh_mhz > 0 && distance < nearest) {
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
    const scanout::DeviceInfo& device = engine.description();
    *out = capabilities_of(
        plane_at(device, index, "planeIndex"), object_of<DisplayMode>(mode).mode.size,
        largest_image(device, instance_of(physical).max_image_side_of(physical)));
    return VK_SUCCESS;
}

VkResult get_plane_capabilities2(VkPhysicalDevice physical, const VkDisplayPlaneInfo2KHR* info,
                                 VkDisplayPlaneCapabilities2KHR* out) {
    return get_plane_capabilities(physical, info->mode, info->planeIndex, &out->capabilities);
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
        VITRINE_COMMAND(vkReleaseDisplayEXT, release_display),
        VITRINE_COMMAND(vkAcquireDrmDisplayEXT, acquire_drm_display),
        VITRINE_COMMAND(vkGetDrmDisplayEXT, get_drm_display),
    };
}

}  // namespace vitrine::layer
