#pragma once

#include <vulkan/vulkan_core.h>

#include <optional>

#include "display/geometry/buffer_format.h"
#include "display/geometry/rotation.h"
#include "display/wsi/vitrine_display.h"

namespace vitrine {

[[nodiscard]] VkExtent2D to_vulkan(Extent extent);
[[nodiscard]] VkRect2D to_vulkan(const Rect& rect);
[[nodiscard]] VkSurfaceTransformFlagBitsKHR to_vulkan(Rotation rotation);
[[nodiscard]] VkDisplayBufferFormatVITRINE to_vulkan(const BufferFormat& format);

// A size too large for an int comes out negative, and so as an empty rectangle.
[[nodiscard]] Extent from_vulkan(VkExtent2D extent);
[[nodiscard]] Rect from_vulkan(const VkRect2D& rect);
[[nodiscard]] Mode from_vulkan(const VkDisplayModeParametersKHR& mode);
[[nodiscard]] BufferFormat from_vulkan(const VkDisplayBufferFormatVITRINE& format);

// Nothing for a mirroring transform.
[[nodiscard]] std::optional<Rotation> from_vulkan(VkSurfaceTransformFlagBitsKHR transform);

[[nodiscard]] VkExtent3D with_depth(Extent extent);

inline constexpr VkImageSubresourceRange whole_colour_image{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
inline constexpr VkImageSubresourceLayers colour_layer{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};

// The first type in `allowed` that is `required` and `preferred`, or else just `required`.
[[nodiscard]] uint32_t choose_memory_type(const VkPhysicalDeviceMemoryProperties& memory,
                                          uint32_t allowed, VkMemoryPropertyFlags required,
                                          VkMemoryPropertyFlags preferred);

}  // namespace vitrine
