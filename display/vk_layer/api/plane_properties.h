#pragma once

#include <vulkan/vulkan_core.h>

#include "display/scanout/device_info.h"

// Describes a display controller's planes in Vulkan's terms.
namespace vitrine::layer {

// Breaks `rule` if there is no such plane.
[[nodiscard]] const scanout::Plane& plane_at(const scanout::DeviceInfo& device, uint32_t index,
                                             const char* rule);

// The currentStackIndex of every plane.
[[nodiscard]] std::vector<uint32_t> stack_indices(const scanout::DeviceInfo& device);

// The rotations that the connector's lowest plane can do.
[[nodiscard]] VkSurfaceTransformFlagsKHR transforms_of(const scanout::DeviceInfo& device,
                                                       uint32_t connector);

[[nodiscard]] VkDisplayPlaneAlphaFlagsKHR alpha_modes_of(const scanout::Plane& plane);

// The largest image that the GPU can make and the controller can show.
[[nodiscard]] Extent largest_image(const scanout::DeviceInfo& device, int max_image_side);

[[nodiscard]] VkDisplayPlaneCapabilitiesKHR capabilities_of(const scanout::Plane& plane,
                                                            Extent screen, Extent largest);

}  // namespace vitrine::layer
