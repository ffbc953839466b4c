#pragma once

#include <array>

#include "display/vk_layer/dispatch.h"

namespace vitrine::layer {

inline constexpr std::array present_modes{VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_MAILBOX_KHR};

// Whether a program's transform is 0 or INHERIT. No display has another transform to inherit.
[[nodiscard]] inline bool names_no_transform(VkSurfaceTransformFlagsKHR transform) {
    return transform == 0 || transform == VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR;
}

// A VkSurfaceKHR of ours points to this. Call its methods under the engine's lock.
struct Surface {
    PresentationEngine* engine;
    UsageRules* rules;
    PresentQueue* present_queue;
    uint64_t epoch;
    Mode mode;
    uint32_t plane;
    Extent extent;
    Rotation transform;
    scanout::Blend blend;
    double alpha;

    [[nodiscard]] bool lost() const;
    void require_alive() const;  // throws VK_ERROR_SURFACE_LOST_KHR

    // Call these only on a surface that is not lost.
    [[nodiscard]] const scanout::Plane& hardware() const;
    [[nodiscard]] std::vector<VkSurfaceFormatKHR> formats() const;
    [[nodiscard]] VkSurfaceCapabilitiesKHR capabilities() const;
    [[nodiscard]] VkDeviceGroupPresentModeFlagsKHR group_present_modes() const;
    [[nodiscard]] std::vector<Rect> present_rectangles() const;

    // The DRM format that shows `format` with this surface's blending, or 0.
    [[nodiscard]] uint32_t drm_format(VkFormat format) const;
};

}  // namespace vitrine::layer
