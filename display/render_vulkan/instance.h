#pragma once

#include <memory>

#include "display/render_vulkan/handle.h"

namespace vitrine::vulkan {

enum class DisplayAccess { none, through_layer, through_driver };

struct InstanceDestroyer {
    void operator()(VkInstance instance) const { vkDestroyInstance(instance, nullptr); }
};

using Instance = std::unique_ptr<VkInstance_T, InstanceDestroyer>;

// Whether the instance gets the extension that VK_EXT_display_control builds on.
[[nodiscard]] bool offers_display_control(DisplayAccess access);

// Throws RendererLost, saying what is missing.
[[nodiscard]] Instance make_instance(DisplayAccess access);

// The physical devices that act as one. Most groups have one member.
struct DeviceGroup {
    std::vector<VkPhysicalDevice> members;
    uint32_t queue_family = 0;
};

// Prefers hardware to software, and with `through_driver` any device that has a display.
[[nodiscard]] DeviceGroup choose_group(VkInstance instance, DisplayAccess access);

}  // namespace vitrine::vulkan
