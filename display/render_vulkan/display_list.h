#pragma once

#include "display/render_vulkan/gpu.h"
#include "display/screen/screen.h"

namespace vitrine::vulkan {

// A display in a mode, by Vulkan's handles.
struct DisplayTarget {
    std::string name;
    VkDisplayKHR display = VK_NULL_HANDLE;
    VkDisplayModeKHR mode = VK_NULL_HANDLE;
    Extent size;
};

// What VK_KHR_display says there is, in the runtime's terms.
class DisplayList {
public:
    explicit DisplayList(const Gpu& gpu) : gpu_(gpu) {}

    // Asks again, and returns the displays that have modes.
    [[nodiscard]] std::vector<DisplayInfo> refresh();

    // Throws ScreenLost if the last refresh did not find it.
    [[nodiscard]] DisplayTarget find(const std::string& display, const Mode& mode) const;

    [[nodiscard]] std::vector<PlaneCaps> planes_for(const DisplayTarget& output) const;

private:
    struct Entry {
        std::string name;
        VkDisplayKHR display;
        std::vector<VkDisplayModePropertiesKHR> modes;
    };

    [[nodiscard]] DisplayInfo describe(const VkDisplayPropertiesKHR& properties,
                                       const Entry& entry) const;
    [[nodiscard]] PlaneCaps caps_of(uint32_t plane, const DisplayTarget& output) const;

    const Gpu& gpu_;
    std::vector<Entry> entries_;
};

[[nodiscard]] Surface make_surface(const Gpu& gpu, const DisplayTarget& output, uint32_t plane,
                                   Extent size, VkDisplayPlaneAlphaFlagBitsKHR alpha_mode,
                                   float alpha);

// The parts of `surface` that `physical` presents. Zero rectangles mean all of it.
[[nodiscard]] std::vector<Rect> present_rectangles_of(VkPhysicalDevice physical,
                                                      VkSurfaceKHR surface, Extent size);

}  // namespace vitrine::vulkan
