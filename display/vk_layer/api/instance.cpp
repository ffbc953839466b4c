#include <algorithm>
#include <array>

#include "display/vk_layer/api/commands.h"

namespace vitrine::layer {
namespace {

// The driver must not hear of these: Mesa answers VK_KHR_display by becoming DRM master itself.
constexpr std::array<std::string_view, 6> display_extensions{
    "VK_KHR_display",
    "VK_KHR_get_display_properties2",
    "VK_EXT_display_surface_counter",
    "VK_EXT_direct_mode_display",
    "VK_EXT_acquire_drm_display",
    "VK_EXT_acquire_xlib_display",
};

// The layer asks how images can be shared through these, which work on a Vulkan 1.0 device too.
constexpr std::array sharing_extensions{
    VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME,
    VK_KHR_EXTERNAL_MEMORY_CAPABILITIES_EXTENSION_NAME,
    VK_KHR_EXTERNAL_SEMAPHORE_CAPABILITIES_EXTENSION_NAME,
};

VkResult create_instance(const VkInstanceCreateInfo* asked, const VkAllocationCallbacks* allocator,
                         VkInstance* handle) {
    auto& loader = loader_info<VkLayerInstanceCreateInfo>(
        asked->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO, VK_LAYER_LINK_INFO);
    const VkLayerInstanceLink link = take_link(loader.u.pLayerInfo);

    std::vector<const char*> extensions(
        asked->ppEnabledExtensionNames,
        asked->ppEnabledExtensionNames + asked->enabledExtensionCount);
    const bool wants_displays =
        std::erase_if(extensions, [](std::string_view name) {
            return std::count(display_extensions.begin(), display_extensions.end(), name) > 0;
        }) > 0;

    for (const char* needed : sharing_extensions) {
        if (wants_displays &&
            std::count(extensions.begin(), extensions.end(), std::string_view(needed)) == 0) {
            extensions.push_back(needed);
        }
    }

    VkInstanceCreateInfo info = *asked;
    info.enabledExtensionCount = extensions.size();
    info.ppEnabledExtensionNames = extensions.data();

    // On a newer device, sharing memory with a display uses parts of Vulkan 1.1.
    VkApplicationInfo application = asked->pApplicationInfo != nullptr
                                        ? *asked->pApplicationInfo
                                        : VkApplicationInfo{VK_STRUCTURE_TYPE_APPLICATION_INFO};
    std::shared_ptr<PresentationEngine> engine;
    if (wants_displays) {
        application.apiVersion = std::max(application.apiVersion, VK_API_VERSION_1_1);
        info.pApplicationInfo = &application;
        engine = PresentationEngine::shared(Settings::from_environment());
    }

    const auto create = reinterpret_cast<PFN_vkCreateInstance>(
        link.pfnNextGetInstanceProcAddr(VK_NULL_HANDLE, "vkCreateInstance"));
    check(create(&info, allocator, handle), "vkCreateInstance");
    registry<Instance>().add(
        family_of(*handle),
        std::make_unique<Instance>(Instance{
            .handle = *handle,
            .next = NextInstance(link.pfnNextGetInstanceProcAddr, *handle),
            .next_physical_device_proc_addr = link.pfnNextGetPhysicalDeviceProcAddr,
            .engine = std::move(engine),
            .rules = std::make_unique<UsageRules>(wants_strict_usage()),
        }));
    return VK_SUCCESS;
}

void destroy_instance(VkInstance handle, const VkAllocationCallbacks* allocator) {
    const std::unique_ptr<Instance> instance = registry<Instance>().take(family_of(handle));
    instance->engine.reset();
    instance->next.DestroyInstance(handle, allocator);
}

}  // namespace

Commands instance_lifetime_commands() {
    return {
        VITRINE_COMMAND(vkCreateInstance, create_instance),
        VITRINE_COMMAND(vkDestroyInstance, destroy_instance),
    };
}

}  // namespace vitrine::layer
