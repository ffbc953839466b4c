#include "display/render_vulkan/display_list.h"

#include <algorithm>

#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

std::vector<VkDisplayPlanePropertiesKHR> list_planes(const Gpu& gpu) {
    return enumerate<VkDisplayPlanePropertiesKHR>(vkGetPhysicalDeviceDisplayPlanePropertiesKHR,
                                                  gpu.physical());
}

VkDisplayPlaneCapabilitiesKHR capabilities_of(const Gpu& gpu, const DisplayTarget& output,
                                              uint32_t plane) {
    VkDisplayPlaneCapabilitiesKHR limits{};
    check(vkGetDisplayPlaneCapabilitiesKHR(gpu.physical(), output.mode, plane, &limits),
          "vkGetDisplayPlaneCapabilitiesKHR");
    return limits;
}

}  // namespace

std::vector<DisplayInfo> DisplayList::refresh() {
    entries_.clear();
    std::vector<DisplayInfo> displays;
    for (const VkDisplayPropertiesKHR& properties : enumerate<VkDisplayPropertiesKHR>(
             vkGetPhysicalDeviceDisplayPropertiesKHR, gpu_.physical())) {
        Entry entry{properties.displayName != nullptr ? properties.displayName : "display",
                    properties.display,
                    enumerate<VkDisplayModePropertiesKHR>(vkGetDisplayModePropertiesKHR,
                                                          gpu_.physical(), properties.display)};

        // Mesa calls every display "monitor".
        if (std::any_of(entries_.begin(), entries_.end(),
                        [&](const Entry& other) { return other.name == entry.name; })) {
            entry.name += '-' + std::to_string(entries_.size() + 1);
        }
        if (!entry.modes.empty()) {
            displays.push_back(describe(properties, entry));
            entries_.push_back(std::move(entry));
        }
    }
    return displays;
}

DisplayInfo DisplayList::describe(const VkDisplayPropertiesKHR& properties,
                                  const Entry& entry) const {
    DisplayInfo info{
        .name = entry.name,
        .size_mm = from_vulkan(properties.physicalDimensions),
        .persistent_content = gpu_.has_display_swapchain && properties.persistentContent == VK_TRUE,
    };
    for (const VkDisplayModePropertiesKHR& mode : entry.modes) {
        info.modes.push_back(from_vulkan(mode.parameters));
    }
    std::stable_partition(info.modes.begin(), info.modes.end(), [&](const Mode& mode) {
        return mode.size == from_vulkan(properties.physicalResolution);
    });

    VkDisplayDetailsVITRINE details{};
    if (gpu_.layer &&
        gpu_.layer.display_details(gpu_.device, entry.name.c_str(), &details) == VK_SUCCESS) {
        info.orientation = from_vulkan(details.orientation).value_or(Rotation::none);
        info.has_preferred_mode = details.hasPreferredMode == VK_TRUE;
    }
    VkDisplayPanelVITRINE panel{};
    if (gpu_.layer.display_panel != nullptr &&
        gpu_.layer.display_panel(gpu_.device, entry.name.c_str(), &panel) == VK_SUCCESS) {
        info.detected = panel.detected == VK_TRUE;
        info.levels = {static_cast<int>(panel.levels[0]), static_cast<int>(panel.levels[1]),
                       static_cast<int>(panel.levels[2]), panel.grey == VK_TRUE};
    }
    return info;
}

DisplayTarget DisplayList::find(const std::string& display, const Mode& mode) const {
    for (const Entry& entry : entries_) {
        for (const VkDisplayModePropertiesKHR& offered : entry.modes) {
            if (entry.name == display && from_vulkan(offered.parameters) == mode) {
                return {display, entry.display, offered.displayMode, mode.size};
            }
        }
    }
    throw ScreenLost(display + " does not offer " + to_string(mode));
}

std::vector<PlaneCaps> DisplayList::planes_for(const DisplayTarget& output) const {
    const std::vector<VkDisplayPlanePropertiesKHR> all = list_planes(gpu_);
    std::vector<PlaneCaps> planes;
    for (uint32_t plane = 0; plane < all.size(); ++plane) {
        const auto displays =
            enumerate<VkDisplayKHR>(vkGetDisplayPlaneSupportedDisplaysKHR, gpu_.physical(), plane);
        if (std::find(displays.begin(), displays.end(), output.display) != displays.end()) {
            planes.push_back(caps_of(plane, output));
        }
    }
    std::stable_sort(planes.begin(), planes.end(), [&](const auto& a, const auto& b) {
        return all[a.index].currentStackIndex < all[b.index].currentStackIndex;
    });

    // With no srcRect and dstRect to give, one plane that fills the screen is all there is.
    if (!gpu_.has_display_swapchain && !planes.empty()) {
        return {{.index = planes.front().index, .max_src = output.size}};
    }
    return planes;
}

PlaneCaps DisplayList::caps_of(uint32_t plane, const DisplayTarget& output) const {
    const VkDisplayPlaneCapabilitiesKHR limits = capabilities_of(gpu_, output, plane);
    const bool can_position = from_vulkan(limits.minDstExtent) != output.size;

    // Vulkan has no word for scale factors. Where src and dst have different ranges we try, and
    // learn from a refusal.
    constexpr float plausible_factor = 8;
    const bool ranges_differ =
        from_vulkan(limits.minSrcExtent) != from_vulkan(limits.minDstExtent) ||
        from_vulkan(limits.maxSrcExtent) != from_vulkan(limits.maxDstExtent);
    VkDisplayPlaneScalingVITRINE scaling{ranges_differ ? plausible_factor : 1,
                                         ranges_differ ? plausible_factor : 1};
    if (gpu_.layer) {
        check(gpu_.layer.plane_scaling(gpu_.device, plane, &scaling), "asking how a plane scales");
    }
    return {
        .index = plane,
        .can_position = can_position,
        .can_crop = limits.maxSrcPosition.x > 0 || limits.maxSrcPosition.y > 0,
        .pixel_alpha =
            (limits.supportedAlpha & VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR) != 0,
        .plane_alpha = (limits.supportedAlpha & VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR) != 0,
        .max_upscale = scaling.maxUpscale,
        .max_downscale = scaling.maxDownscale,
        .min_size = from_vulkan(can_position ? limits.minDstExtent : limits.minSrcExtent),
        .max_src = from_vulkan(limits.maxSrcExtent),
    };
}

Surface make_surface(const Gpu& gpu, const DisplayTarget& output, uint32_t plane, Extent size,
                     VkDisplayPlaneAlphaFlagBitsKHR alpha_mode, float alpha) {
    return {gpu.instance.get(),
            vkCreateDisplayPlaneSurfaceKHR,
            {
                .sType = VK_STRUCTURE_TYPE_DISPLAY_SURFACE_CREATE_INFO_KHR,
                .displayMode = output.mode,
                .planeIndex = plane,
                .planeStackIndex = list_planes(gpu).at(plane).currentStackIndex,
                .transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                .globalAlpha = alpha,
                .alphaMode = alpha_mode,
                .imageExtent = to_vulkan(size),
            },
            "vkCreateDisplayPlaneSurfaceKHR"};
}

std::vector<Rect> present_rectangles_of(VkPhysicalDevice physical, VkSurfaceKHR surface,
                                        Extent size) {
    std::vector<Rect> rects;
    for (const VkRect2D& rect :
         enumerate<VkRect2D>(vkGetPhysicalDevicePresentRectanglesKHR, physical, surface)) {
        rects.push_back(intersect(from_vulkan(rect), whole(size)));
    }
    return rects.empty() ? std::vector{whole(size)} : rects;
}

}  // namespace vitrine::vulkan
