#include "display/render_vulkan/instance.h"

#include <algorithm>
#include <array>

#include "display/screen/screen.h"
#include "display/wsi/vitrine_display.h"

namespace vitrine::vulkan {
namespace {

std::optional<uint32_t> graphics_family(VkPhysicalDevice physical) {
    uint32_t count = 0;
    vkGetPhysicalDeviceQueueFamilyProperties(physical, &count, nullptr);
    std::vector<VkQueueFamilyProperties> families(count);
    vkGetPhysicalDeviceQueueFamilyProperties(physical, &count, families.data());

    for (uint32_t family = 0; family < count; ++family) {
        if ((families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0) {
            return family;
        }
    }
    return std::nullopt;
}

int merit_of(VkPhysicalDevice physical, DisplayAccess access) {
    VkPhysicalDeviceProperties properties{};
    vkGetPhysicalDeviceProperties(physical, &properties);
    uint32_t displays = 0;
    if (access == DisplayAccess::through_driver) {
        vkGetPhysicalDeviceDisplayPropertiesKHR(physical, &displays, nullptr);
    }
    return 1 + (displays > 0 ? 4 : 0) +
           (properties.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU ? 2 : 0) +
           (properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU ? 1 : 0);
}

constexpr const char* no_driver =
    "no Vulkan driver works on this machine; on Debian, install mesa-vulkan-drivers, or add "
    "--renderer cpu";

}  // namespace

bool offers_display_control(DisplayAccess access) {
    return access == DisplayAccess::through_layer ||
           (access == DisplayAccess::through_driver &&
            has_extension(
                enumerate<VkExtensionProperties>(vkEnumerateInstanceExtensionProperties, nullptr),
                VK_EXT_DISPLAY_SURFACE_COUNTER_EXTENSION_NAME));
}

Instance make_instance(DisplayAccess access) {
    const VkApplicationInfo application{
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .pApplicationName = "vitrine",
        .apiVersion = VK_API_VERSION_1_1,
    };
    const char* const layer = VK_VITRINE_DISPLAY_LAYER_NAME;
    std::vector<const char*> extensions;
    if (access != DisplayAccess::none) {
        extensions = {VK_KHR_SURFACE_EXTENSION_NAME, VK_KHR_DISPLAY_EXTENSION_NAME};
    }
    if (offers_display_control(access)) {
        extensions.push_back(VK_EXT_DISPLAY_SURFACE_COUNTER_EXTENSION_NAME);
    }
    const VkInstanceCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &application,
        .enabledLayerCount = access == DisplayAccess::through_layer ? 1U : 0U,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    };

    VkInstance instance = VK_NULL_HANDLE;
    switch (const VkResult result = vkCreateInstance(&info, nullptr, &instance)) {
    case VK_ERROR_INCOMPATIBLE_DRIVER:
        throw RendererLost(no_driver);
    case VK_ERROR_LAYER_NOT_PRESENT:
        throw RendererLost("the Vulkan loader cannot load " VK_VITRINE_DISPLAY_LAYER_NAME
                           "; VK_LOADER_DEBUG=layer shows where it looked");
    case VK_ERROR_EXTENSION_NOT_PRESENT:
        throw RendererLost("no Vulkan driver here has VK_KHR_display; run without --no-layer");
    default:
        check(result, "vkCreateInstance");
    }
    return Instance(instance);
}

DeviceGroup choose_group(VkInstance instance, DisplayAccess access) {
    uint32_t count = 0;
    vkEnumeratePhysicalDeviceGroups(instance, &count, nullptr);
    std::vector groups(
        count, VkPhysicalDeviceGroupProperties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GROUP_PROPERTIES});
    if (count == 0 || vkEnumeratePhysicalDeviceGroups(instance, &count, groups.data()) < 0) {
        throw RendererLost(no_driver);
    }

    DeviceGroup best;
    int best_merit = 0;
    for (const VkPhysicalDeviceGroupProperties& group : std::span(groups).first(count)) {
        const std::optional<uint32_t> family = graphics_family(group.physicalDevices[0]);
        if (const int merit = merit_of(group.physicalDevices[0], access);
            family && merit > best_merit) {
            best = {{group.physicalDevices, group.physicalDevices + group.physicalDeviceCount},
                    *family};
            best_merit = merit;
        }
    }
    if (best.members.empty()) {
        throw RendererLost(no_driver);
    }
    return best;
}

}  // namespace vitrine::vulkan
