#include "display/wsi/result.h"

#include <algorithm>

namespace vitrine {
namespace {

std::string describe(VkResult result) {
    switch (result) {
    case VK_ERROR_OUT_OF_HOST_MEMORY:
        return "out of memory";
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return "out of device memory";
    case VK_ERROR_INITIALIZATION_FAILED:
        return "initialisation failed";
    case VK_ERROR_DEVICE_LOST:
        return "device lost";
    case VK_ERROR_LAYER_NOT_PRESENT:
        return "a layer is missing";
    case VK_ERROR_EXTENSION_NOT_PRESENT:
        return "an extension is missing";
    case VK_ERROR_INCOMPATIBLE_DRIVER:
        return "no Vulkan driver is installed";
    case VK_ERROR_FORMAT_NOT_SUPPORTED:
        return "format not supported";
    case VK_ERROR_SURFACE_LOST_KHR:
        return "surface lost";
    case VK_ERROR_NATIVE_WINDOW_IN_USE_KHR:
        return "the display is in use";
    case VK_ERROR_OUT_OF_DATE_KHR:
        return "out of date";
    case VK_ERROR_VALIDATION_FAILED_EXT:
        return "invalid usage";
    default:
        return "VkResult " + std::to_string(result);
    }
}

}  // namespace

VulkanError::VulkanError(VkResult result, const std::string& action)
    : std::runtime_error(action + " failed: " + describe(result)), result_(result) {}

bool has_extension(const std::vector<VkExtensionProperties>& extensions, std::string_view name) {
    return std::any_of(extensions.begin(), extensions.end(),
                       [&](const VkExtensionProperties& one) { return name == one.extensionName; });
}

}  // namespace vitrine
