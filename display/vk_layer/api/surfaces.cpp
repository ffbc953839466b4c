// Queries about surfaces. Those of window systems go to the driver untouched.

#include "display/vk_layer/api/commands.h"
#include "display/vk_layer/surface.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

const Surface* our_surface(VkSurfaceKHR surface) {
    return registry<Surface>().find(surface);
}

const NextInstance& next(const void* dispatchable) {
    return instance_of(dispatchable).next;
}

template <class Result>
Result ask(const Surface& surface, Result (Surface::*question)() const) {
    const Lock lock = surface.engine->lock();
    surface.require_alive();
    return (surface.*question)();
}

void destroy_surface(VkInstance instance, VkSurfaceKHR handle,
                     const VkAllocationCallbacks* allocator) {
    if (!registry<Surface>().take(handle) && handle != VK_NULL_HANDLE) {
        next(instance).DestroySurfaceKHR(instance, handle, allocator);
    }
}

VkResult get_support(VkPhysicalDevice physical, uint32_t family, VkSurfaceKHR handle,
                     VkBool32* out) {
    if (our_surface(handle) == nullptr) {
        return next(physical).GetPhysicalDeviceSurfaceSupportKHR(physical, family, handle, out);
    }
    uint32_t count = 0;
    next(physical).GetPhysicalDeviceQueueFamilyProperties(physical, &count, nullptr);
    std::vector<VkQueueFamilyProperties> families(count);
    next(physical).GetPhysicalDeviceQueueFamilyProperties(physical, &count, families.data());

    // Only these can copy any rectangle of an image.
    constexpr VkQueueFlags capable = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    *out = family < count && (families[family].queueFlags & capable) != 0 ? VK_TRUE : VK_FALSE;
    return VK_SUCCESS;
}

VkResult get_capabilities(VkPhysicalDevice physical, VkSurfaceKHR handle,
                          VkSurfaceCapabilitiesKHR* out) {
    if (our_surface(handle) == nullptr) {
        return next(physical).GetPhysicalDeviceSurfaceCapabilitiesKHR(physical, handle, out);
    }
    *out = ask(*our_surface(handle), &Surface::capabilities);
    return VK_SUCCESS;
}

VkResult get_capabilities2(VkPhysicalDevice physical, const VkPhysicalDeviceSurfaceInfo2KHR* info,
                           VkSurfaceCapabilities2KHR* out) {
    if (our_surface(info->surface) == nullptr) {
        return next(physical).GetPhysicalDeviceSurfaceCapabilities2KHR(physical, info, out);
    }
    const VkSurfaceCapabilitiesKHR limits =
        ask(*our_surface(info->surface), &Surface::capabilities);
    out->surfaceCapabilities = limits;

    if (auto* protection = find_in_chain<VkSurfaceProtectedCapabilitiesKHR>(
            out->pNext, VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR)) {
        protection->supportsProtected = VK_FALSE;
    }
    if (auto* scaling = find_in_chain<VkSurfacePresentScalingCapabilitiesEXT>(
            out->pNext, VK_STRUCTURE_TYPE_SURFACE_PRESENT_SCALING_CAPABILITIES_EXT)) {
        *scaling = {.sType = scaling->sType,
                    .pNext = scaling->pNext,
                    .minScaledImageExtent = limits.minImageExtent,
                    .maxScaledImageExtent = limits.maxImageExtent};
    }
    if (auto* modes = find_in_chain<VkSurfacePresentModeCompatibilityEXT>(
            out->pNext, VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT)) {
        // A swapchain cannot change its present mode, so each is compatible only with itself.
        const auto* asked = find_in_chain<const VkSurfacePresentModeEXT>(
            info->pNext, VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_EXT);
        const VkPresentModeKHR mode =
            asked != nullptr ? asked->presentMode : VK_PRESENT_MODE_FIFO_KHR;
        std::ignore = answer(std::vector{mode}, &modes->presentModeCount, modes->pPresentModes);
    }
    return VK_SUCCESS;
}

// The layer offers no counters. It replaces the driver's VK_EXT_display_control, so a window
// system's surface has none either.
VkResult get_capabilities_with_counters(VkPhysicalDevice physical, VkSurfaceKHR handle,
                                        VkSurfaceCapabilities2EXT* out) {
    VkSurfaceCapabilitiesKHR limits{};
    check(get_capabilities(physical, handle, &limits), "querying a surface");
    *out = {
        .sType = out->sType,
        .pNext = out->pNext,
        .minImageCount = limits.minImageCount,
        .maxImageCount = limits.maxImageCount,
        .currentExtent = limits.currentExtent,
        .minImageExtent = limits.minImageExtent,
        .maxImageExtent = limits.maxImageExtent,
        .maxImageArrayLayers = limits.maxImageArrayLayers,
        .supportedTransforms = limits.supportedTransforms,
        .currentTransform = limits.currentTransform,
        .supportedCompositeAlpha = limits.supportedCompositeAlpha,
        .supportedUsageFlags = limits.supportedUsageFlags,
    };
    return VK_SUCCESS;
}

VkResult get_formats(VkPhysicalDevice physical, VkSurfaceKHR handle, uint32_t* count,
                     VkSurfaceFormatKHR* out) {
    if (our_surface(handle) == nullptr) {
        return next(physical).GetPhysicalDeviceSurfaceFormatsKHR(physical, handle, count, out);
    }
    return answer(ask(*our_surface(handle), &Surface::formats), count, out);
}

VkResult get_formats2(VkPhysicalDevice physical, const VkPhysicalDeviceSurfaceInfo2KHR* info,
                      uint32_t* count, VkSurfaceFormat2KHR* out) {
    if (our_surface(info->surface) == nullptr) {
        return next(physical).GetPhysicalDeviceSurfaceFormats2KHR(physical, info, count, out);
    }
    return answer(ask(*our_surface(info->surface), &Surface::formats), count, out,
                  &VkSurfaceFormat2KHR::surfaceFormat);
}

VkResult get_present_modes(VkPhysicalDevice physical, VkSurfaceKHR handle, uint32_t* count,
                           VkPresentModeKHR* out) {
    if (our_surface(handle) == nullptr) {
        return next(physical).GetPhysicalDeviceSurfacePresentModesKHR(physical, handle, count, out);
    }
    return answer(std::vector(present_modes.begin(), present_modes.end()), count, out);
}

VkResult get_present_rectangles(VkPhysicalDevice physical, VkSurfaceKHR handle, uint32_t* count,
                                VkRect2D* out) {
    const Surface* const surface = our_surface(handle);
    if (surface == nullptr) {
        return next(physical).GetPhysicalDevicePresentRectanglesKHR(physical, handle, count, out);
    }
    const Lock lock = surface->engine->lock();
    std::vector<VkRect2D> rects;
    for (const Rect& rect : surface->present_rectangles()) {
        rects.push_back(to_vulkan(rect));
    }
    return answer(rects, count, out);
}

}  // namespace

Commands surface_commands() {
    return {
        VITRINE_COMMAND(vkDestroySurfaceKHR, destroy_surface),
        VITRINE_COMMAND(vkGetPhysicalDeviceSurfaceSupportKHR, get_support),
        VITRINE_COMMAND(vkGetPhysicalDeviceSurfaceCapabilitiesKHR, get_capabilities),
        VITRINE_COMMAND(vkGetPhysicalDeviceSurfaceCapabilities2KHR, get_capabilities2),
        VITRINE_COMMAND(vkGetPhysicalDeviceSurfaceCapabilities2EXT, get_capabilities_with_counters),
        VITRINE_COMMAND(vkGetPhysicalDeviceSurfaceFormatsKHR, get_formats),
        VITRINE_COMMAND(vkGetPhysicalDeviceSurfaceFormats2KHR, get_formats2),
        VITRINE_COMMAND(vkGetPhysicalDeviceSurfacePresentModesKHR, get_present_modes),
        VITRINE_COMMAND(vkGetPhysicalDevicePresentRectanglesKHR, get_present_rectangles),
    };
}

}  // namespace vitrine::layer
