#include "tests/support/fault_injection.h"

#include <dlfcn.h>

#include <utility>

namespace vitrine::test {

FaultInjection fault_injection;

}  // namespace vitrine::test

using vitrine::test::fault_injection;

#define REAL(name) reinterpret_cast<PFN_##name>(dlsym(RTLD_NEXT, #name))

// NOLINTBEGIN(readability-*): the names are Vulkan's

VkResult vkAcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                               VkSemaphore semaphore, VkFence fence, uint32_t* image) {
    const VkResult fault = std::exchange(fault_injection.acquire, VK_SUCCESS);
    return fault != VK_SUCCESS
               ? fault
               : REAL(vkAcquireNextImageKHR)(device, swapchain, timeout, semaphore, fence, image);
}

VkResult vkQueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo* work, VkFence fence) {
    const VkResult fault = std::exchange(fault_injection.submit, VK_SUCCESS);
    return fault != VK_SUCCESS ? fault : REAL(vkQueueSubmit)(queue, count, work, fence);
}

VkResult vkQueuePresentKHR(VkQueue queue, const VkPresentInfoKHR* info) {
    for (const auto* link = static_cast<const VkBaseInStructure*>(info->pNext); link != nullptr;
         link = link->pNext) {
        if (link->sType == VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR &&
            std::exchange(fault_injection.drop_dirty_rectangle, false)) {
            const VkPresentRegionKHR& region =
                *reinterpret_cast<const VkPresentRegionsKHR*>(link)->pRegions;
            const_cast<VkRectLayerKHR&>(region.pRectangles[0]) = {};
        }
    }
    const VkResult result = REAL(vkQueuePresentKHR)(queue, info);
    const VkResult fault = std::exchange(fault_injection.present, VK_SUCCESS);
    return fault != VK_SUCCESS ? fault : result;
}

VkResult vkGetPhysicalDevicePresentRectanglesKHR(VkPhysicalDevice physical, VkSurfaceKHR surface,
                                                 uint32_t* count, VkRect2D* rects) {
    if (fault_injection.no_present_rectangles) {
        *count = 0;
        return VK_SUCCESS;
    }
    return REAL(vkGetPhysicalDevicePresentRectanglesKHR)(physical, surface, count, rects);
}

// NOLINTEND(readability-*)
