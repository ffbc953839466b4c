#pragma once

#include "display/vk_layer/surface.h"

// Turns what a program asks of a swapchain or a present into something that the layer can do, by
// the policy of usage_rules.h. Call these under the engine's lock.
namespace vitrine::layer {

// Returns `info` with its forgivable mistakes corrected. The surface must not be lost.
// `max_image_side` is the GPU's maxImageDimension2D.
[[nodiscard]] VkSwapchainCreateInfoKHR checked_swapchain_info(const Surface& surface,
                                                              VkSwapchainCreateInfoKHR info,
                                                              int max_image_side);

// Where a present puts its image. `display` may be null.
[[nodiscard]] scanout::Placement checked_placement(const Surface& surface, Rotation pre_transform,
                                                   const VkDisplayPresentInfoKHR* display);

// What a present has changed, in the image's pixels. `region` may be null.
[[nodiscard]] Region checked_damage(const Surface& surface, Rotation pre_transform,
                                    const VkPresentRegionKHR* region);

}  // namespace vitrine::layer
