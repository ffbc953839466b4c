// A Vulkan driver that passes everything to the one in $REAL_DRIVER, but for what $DRIVER_LACKS
// names. It gives a driver that runs here the limits of one that does not.
//
//   foreign-queue     VK_EXT_queue_family_foreign, as v3dv before Mesa 23.3
//   linear-sampling   sampling an image with a DRM modifier, as v3dv cannot for a linear one

#include <dlfcn.h>
#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <cstdlib>
#include <span>
#include <string_view>
#include <vector>

namespace {

PFN_vkEnumerateDeviceExtensionProperties real_extensions;
PFN_vkGetPhysicalDeviceFormatProperties2 real_format;

bool lacks(std::string_view ability) {
    const char* const lacking = secure_getenv("DRIVER_LACKS");
    return lacking != nullptr && ability == lacking;
}

template <class Function>
Function real(const char* name) {
    static void* const driver = dlopen(secure_getenv("REAL_DRIVER"), RTLD_NOW | RTLD_LOCAL);
    return reinterpret_cast<Function>(dlsym(driver, name));
}

VkResult list_extensions(VkPhysicalDevice physical, const char* layer, uint32_t* count,
                         VkExtensionProperties* out) {
    uint32_t total = 0;
    real_extensions(physical, layer, &total, nullptr);
    std::vector<VkExtensionProperties> all(total);
    real_extensions(physical, layer, &total, all.data());
    std::erase_if(all, [](const VkExtensionProperties& one) {
        return one.extensionName == std::string_view(VK_EXT_QUEUE_FAMILY_FOREIGN_EXTENSION_NAME);
    });
    *count = out == nullptr ? all.size() : std::min<size_t>(*count, all.size());
    if (out != nullptr) {
        std::copy_n(all.begin(), *count, out);
    }
    return *count < all.size() ? VK_INCOMPLETE : VK_SUCCESS;
}

void describe_format(VkPhysicalDevice physical, VkFormat format, VkFormatProperties2* out) {
    real_format(physical, format, out);
    auto* const list = static_cast<VkDrmFormatModifierPropertiesListEXT*>(out->pNext);
    if (list == nullptr || list->pDrmFormatModifierProperties == nullptr ||
        list->sType != VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT) {
        return;
    }
    for (auto& one : std::span(list->pDrmFormatModifierProperties, list->drmFormatModifierCount)) {
        one.drmFormatModifierTilingFeatures &= ~(VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT |
                                                 VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT);
    }
}

template <class Function>
PFN_vkVoidFunction replace(PFN_vkVoidFunction found, Function& original, Function replacement) {
    if (found == nullptr) {
        return nullptr;
    }
    original = reinterpret_cast<Function>(found);
    return reinterpret_cast<PFN_vkVoidFunction>(replacement);
}

}  // namespace

// NOLINTBEGIN(readability-*): the loader fixes the names
extern "C" [[gnu::visibility("default")]] VkResult vk_icdNegotiateLoaderICDInterfaceVersion(
    uint32_t* version) {
    *version = std::min(*version, 5U);  // later ones need more functions than these two
    return real<VkResult (*)(uint32_t*)>("vk_icdNegotiateLoaderICDInterfaceVersion")(version);
}

extern "C" [[gnu::visibility("default")]] PFN_vkVoidFunction vk_icdGetInstanceProcAddr(
    VkInstance instance, const char* name) {
    const PFN_vkVoidFunction found =
        real<PFN_vkGetInstanceProcAddr>("vk_icdGetInstanceProcAddr")(instance, name);
    const std::string_view command = name;
    if (lacks("foreign-queue") && command == "vkEnumerateDeviceExtensionProperties") {
        return replace(found, real_extensions, list_extensions);
    }
    if (lacks("linear-sampling") && command.starts_with("vkGetPhysicalDeviceFormatProperties2")) {
        return replace(found, real_format, describe_format);
    }
    return found;
}
// NOLINTEND(readability-*)
