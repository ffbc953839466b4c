#pragma once

#include "display/vk_layer/dispatch.h"

namespace vitrine::layer {

// What a VkSurfaceKHR of ours points to. Call its methods under the engine's lock.
struct Surface {
    PresentationEngine* engine;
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

    // For a surface that is not lost.
    [[nodiscard]] const scanout::Plane& hardware() const;
    [[nodiscard]] std::vector<VkSurfaceFormatKHR> formats() const;
    [[nodiscard]] VkSurfaceCapabilitiesKHR capabilities() const;
    [[nodiscard]] VkDeviceGroupPresentModeFlagsKHR group_present_modes() const;
    [[nodiscard]] std::vector<Rect> present_rectangles() const;

    // The DRM format that shows `format` with this surface's blending, or 0.
    [[nodiscard]] uint32_t drm_format(VkFormat format) const;
};

// Logs and throws VK_ERROR_VALIDATION_FAILED_EXT unless a valid-usage rule `holds`.
void require(bool holds, const char* rule, const char* otherwise);

}  // namespace vitrine::layer
