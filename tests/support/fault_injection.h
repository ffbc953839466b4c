#pragma once

#include <vulkan/vulkan_core.h>

// Faults between the runtime and the Vulkan loader. The test program defines these Vulkan commands
// itself, so the product needs no hook for them. Each fault strikes once.
namespace vitrine::test {

struct FaultInjection {
    VkResult acquire = VK_SUCCESS;
    VkResult submit = VK_SUCCESS;
    VkResult present = VK_SUCCESS;  // returned after the real present
    bool drop_dirty_rectangle = false;
    bool no_present_rectangles = false;  // as Mesa on most boards; this one stays on
};

extern FaultInjection fault_injection;

}  // namespace vitrine::test
