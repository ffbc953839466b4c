// The commands of display/wsi/vitrine_display.h.

#include <algorithm>

#include "base/strings.h"
#include "display/vk_layer/api/commands.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

void copy_text(std::span<char> to, std::string_view text) {
    to[text.copy(to.data(), to.size() - 1)] = '\0';
}

VkResult get_engine_details(VkDevice handle, VkDisplayEngineDetailsVITRINE* out) {
    const Device& device = device_of(handle);
    PresentationEngine& engine = device.engine();
    const Lock lock = engine.lock();

    std::vector<std::string> names;
    for (const scanout::Connector& connector : engine.description().connectors) {
        names.push_back(connector.name);
    }
    out->state = engine.state();
    out->eventFd = engine.client_fd();
    copy_text(out->device, engine.description().name);
    copy_text(out->connectors, join(names, ", "));
    copy_text(out->buffers, name_of(device.best_path()));
    copy_text(out->problem, engine.problem());
    return VK_SUCCESS;
}

VkResult get_display_details(VkDevice device, const char* name, VkDisplayDetailsVITRINE* out) {
    PresentationEngine& engine = device_of(device).engine();
    const Lock lock = engine.lock();
    const scanout::Connector& connector = engine.present_queue_named(name).connector();
    *out = {to_vulkan(connector.orientation), connector.has_preferred_mode ? VK_TRUE : VK_FALSE};
    return VK_SUCCESS;
}

VkResult get_display_panel(VkDevice device, const char* name, VkDisplayPanelVITRINE* out) {
    PresentationEngine& engine = device_of(device).engine();
    const Lock lock = engine.lock();
    const scanout::Connector& connector = engine.present_queue_named(name).connector();
    const auto [red, green, blue, grey] = connector.levels;
    *out = {
        connector.detected ? VK_TRUE : VK_FALSE,
        grey ? VK_TRUE : VK_FALSE,
        {static_cast<uint32_t>(red), static_cast<uint32_t>(green), static_cast<uint32_t>(blue)}};
    return VK_SUCCESS;
}

VkResult set_gamma_scale(VkDevice device, const char* name, float scale) {
    PresentationEngine& engine = device_of(device).engine();
    const Lock lock = engine.lock();
    PresentQueue& queue = engine.present_queue_named(name);
    queue.commit_next_frame();
    return engine.scanout().set_gamma_scale(queue.index(), std::clamp(scale, 0.F, 1.F))
               ? VK_SUCCESS
               : VK_ERROR_FEATURE_NOT_PRESENT;
}

VkResult get_plane_scaling(VkDevice device, uint32_t index, VkDisplayPlaneScalingVITRINE* out) {
    PresentationEngine& engine = device_of(device).engine();
    const Lock lock = engine.lock();
    const scanout::Plane& plane = engine.description().planes.at(index);
    *out = {static_cast<float>(plane.max_upscale), static_cast<float>(plane.max_downscale)};
    return VK_SUCCESS;
}

VkResult get_area_budget(VkDevice device, const VkDisplayModeParametersKHR* mode, int64_t* pixels) {
    PresentationEngine& engine = device_of(device).engine();
    const Lock lock = engine.lock();
    *pixels = engine.description().area_budget(from_vulkan(*mode)).value_or(INT64_MAX);
    return VK_SUCCESS;
}

VkResult get_peak_memory(VkDevice device, uint64_t* bytes) {
    PresentationEngine& engine = device_of(device).engine();
    const Lock lock = engine.lock();
    *bytes = engine.tracker().peak_bytes();
    return VK_SUCCESS;
}

VkResult defer_image_memory(VkDevice handle) {
    Device& device = device_of(handle);
    const Lock lock = device.engine().lock();
    device.defers_image_memory = true;
    return VK_SUCCESS;
}

VkResult set_plane_alpha(VkDevice handle, uint32_t plane, float alpha) {
    Device& device = device_of(handle);
    const Lock lock = device.engine().lock();
    const std::vector<scanout::Plane>& planes = device.engine().description().planes;
    const bool in_range = alpha >= 0 && alpha <= 1;
    if (plane >= planes.size() || !planes[plane].plane_alpha || !in_range) {
        return VK_ERROR_FEATURE_NOT_PRESENT;
    }
    device.next_plane_alphas[plane] = alpha;
    return VK_SUCCESS;
}

VkResult read_events(VkDevice device) {
    PresentationEngine& engine = device_of(device).engine();
    const Lock lock = engine.lock();
    return engine.take_change() ? VK_EVENT_SET : VK_EVENT_RESET;
}

VkResult read_pixels(VkDevice device, const char* name, VkExtent2D extent, uint32_t* pixels) {
    PresentationEngine& engine = device_of(device).engine();
    Lock lock = engine.lock();
    PresentQueue& present_queue = engine.present_queue_named(name);
    present_queue.wait_until_idle(lock);

    const std::optional<scanout::Screenshot> shot =
        engine.scanout().read_pixels(present_queue.index());
    if (!shot || shot->size != from_vulkan(extent)) {
        return VK_NOT_READY;
    }
    std::copy(shot->pixels.begin(), shot->pixels.end(), pixels);
    return VK_SUCCESS;
}

}  // namespace

Commands details_commands() {
    return {
        VITRINE_COMMAND(vkGetDisplayEngineDetailsVITRINE, get_engine_details),
        VITRINE_COMMAND(vkGetDisplayDetailsVITRINE, get_display_details),
        VITRINE_COMMAND(vkGetDisplayPanelVITRINE, get_display_panel),
        VITRINE_COMMAND(vkGetDisplayPlaneScalingVITRINE, get_plane_scaling),
        VITRINE_COMMAND(vkSetDisplayGammaScaleVITRINE, set_gamma_scale),
        VITRINE_COMMAND(vkGetDisplayAreaBudgetVITRINE, get_area_budget),
        VITRINE_COMMAND(vkGetDisplayPeakMemoryVITRINE, get_peak_memory),
        VITRINE_COMMAND(vkDeferDisplayImageMemoryVITRINE, defer_image_memory),
        VITRINE_COMMAND(vkSetDisplayPlaneAlphaVITRINE, set_plane_alpha),
        VITRINE_COMMAND(vkReadDisplayEventsVITRINE, read_events),
        VITRINE_COMMAND(vkReadDisplayPixelsVITRINE, read_pixels),
    };
}

}  // namespace vitrine::layer
