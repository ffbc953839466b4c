#include <algorithm>
#include <array>

#include "display/vk_layer/api/commands.h"

namespace vitrine::layer {
namespace {

using Extensions = std::vector<VkExtensionProperties>;

constexpr std::array<VkExtensionProperties, 4> own_extensions{{
    {VK_KHR_SWAPCHAIN_EXTENSION_NAME, 70},
    {VK_KHR_DISPLAY_SWAPCHAIN_EXTENSION_NAME, 10},
    {VK_KHR_INCREMENTAL_PRESENT_EXTENSION_NAME, 2},
    {VK_EXT_DISPLAY_CONTROL_EXTENSION_NAME, 1},
}};

// These would hand our swapchains or displays to a driver that does not know them.
constexpr std::array<std::string_view, 12> withheld_extensions{
    "VK_KHR_display_swapchain",      "VK_EXT_display_control",   "VK_EXT_swapchain_maintenance1",
    "VK_KHR_swapchain_maintenance1", "VK_GOOGLE_display_timing", "VK_KHR_shared_presentable_image",
    "VK_KHR_present_wait2",          "VK_KHR_present_id2",       "VK_EXT_present_timing",
    "VK_AMD_display_native_hdr",     "VK_NV_low_latency2",       "VK_NV_present_barrier",
};

Extensions driver_extensions(const Instance& instance, VkPhysicalDevice physical) {
    Extensions extensions = enumerate<VkExtensionProperties>(
        instance.next.EnumerateDeviceExtensionProperties, physical, nullptr);
    std::erase_if(extensions, [](const VkExtensionProperties& one) {
        return std::count(withheld_extensions.begin(), withheld_extensions.end(),
                          one.extensionName) > 0;
    });
    return extensions;
}

Extensions offered_extensions(const Instance& instance, VkPhysicalDevice physical) {
    Extensions extensions = driver_extensions(instance, physical);
    const Lock lock = instance.engine->lock();
    for (const VkExtensionProperties& own : own_extensions) {
        const bool hidden = !instance.engine->description().display_swapchain &&
                            own.extensionName == std::string_view("VK_KHR_display_swapchain");
        if (!hidden && !has_extension(extensions, own.extensionName)) {
            extensions.push_back(own);
        }
    }
    return extensions;
}

VkResult enumerate_extensions(VkPhysicalDevice physical, const char* layer, uint32_t* count,
                              VkExtensionProperties* out) {
    const Instance& instance = instance_of(physical);
    if (layer == nullptr || *layer == '\0') {
        return answer(offered_extensions(instance, physical), count, out);
    }
    if (layer == std::string_view(VK_VITRINE_DISPLAY_LAYER_NAME)) {
        return answer(Extensions(own_extensions.begin(), own_extensions.end()), count, out);
    }
    return instance.next.EnumerateDeviceExtensionProperties(physical, layer, count, out);
}

SharingSupport sharing_support(const Instance& instance, VkPhysicalDevice physical,
                               const Extensions& driver) {
    VkPhysicalDeviceProperties properties{};
    instance.next.GetPhysicalDeviceProperties(physical, &properties);
    const bool is_1_0 = properties.apiVersion < VK_API_VERSION_1_1;

    const VkPhysicalDeviceExternalSemaphoreInfo sync_file{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_SEMAPHORE_INFO,
        .handleType = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT,
    };
    VkExternalSemaphoreProperties semaphore{VK_STRUCTURE_TYPE_EXTERNAL_SEMAPHORE_PROPERTIES};
    instance.next.GetPhysicalDeviceExternalSemaphorePropertiesKHR(physical, &sync_file, &semaphore);

    const auto has = [&](const char* name) { return has_extension(driver, name); };
    return {
        .dma_buf = dma_buf_support(properties.apiVersion, driver),
        .host_pointer = !is_1_0 && has(VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME),
        .sync_fd = has(VK_KHR_EXTERNAL_SEMAPHORE_EXTENSION_NAME) &&
                   has(VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME) &&
                   (semaphore.externalSemaphoreFeatures &
                    VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT) != 0,
    };
}

// The driver gets the extensions that the application asked for, if it has them, and those that
// the buffer paths need.
std::vector<const char*> extensions_for_driver(const std::vector<std::string>& asked,
                                               const Extensions& driver,
                                               const SharingSupport& sharing) {
    std::vector<const char*> names;
    const auto add = [&](const char* name) {
        if (std::count(names.begin(), names.end(), std::string_view(name)) == 0) {
            names.push_back(name);
        }
    };
    for (const std::string& name : asked) {
        if (has_extension(driver, name)) {
            add(name.c_str());
        }
    }
    std::for_each(sharing.dma_buf.extensions.begin(), sharing.dma_buf.extensions.end(), add);
    if (sharing.host_pointer) {
        add(VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME);
    }
    if (sharing.sync_fd) {
        add(VK_KHR_EXTERNAL_SEMAPHORE_EXTENSION_NAME);
        add(VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME);
    }
    return names;
}

void find_queues(Device& device, const VkDeviceCreateInfo& info) {
    for (const VkDeviceQueueCreateInfo& family :
         std::span(info.pQueueCreateInfos, info.queueCreateInfoCount)) {
        for (uint32_t index = 0; index < family.queueCount && family.flags == 0; ++index) {
            Queue& queue = device.queues.emplace_back();
            queue.family = family.queueFamilyIndex;
            device.next.GetDeviceQueue(device.handle, queue.family, index, &queue.handle);
            device.set_loader_data(device.handle, queue.handle);
        }
    }
}

VkResult create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo* asked,
                       const VkAllocationCallbacks* allocator, VkDevice* handle) {
    constexpr VkStructureType loader_type = VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO;
    auto& loader =
        loader_info<VkLayerDeviceCreateInfo>(asked->pNext, loader_type, VK_LAYER_LINK_INFO);
    const VkLayerDeviceLink link = take_link(loader.u.pLayerInfo);

    Instance& instance = instance_of(physical);
    const std::vector<std::string> enabled(
        asked->ppEnabledExtensionNames,
        asked->ppEnabledExtensionNames + asked->enabledExtensionCount);
    VkDeviceCreateInfo info = *asked;
    SharingSupport sharing;
    std::vector<const char*> names;
    if (instance.engine) {
        const Extensions offered = offered_extensions(instance, physical);
        const auto is_offered = [&](const std::string& name) {
            return has_extension(offered, name) ||
                   std::count(withheld_extensions.begin(), withheld_extensions.end(), name) == 0;
        };
        if (!std::all_of(enabled.begin(), enabled.end(), is_offered)) {
            return VK_ERROR_EXTENSION_NOT_PRESENT;
        }
        const Extensions driver = driver_extensions(instance, physical);
        sharing = sharing_support(instance, physical, driver);
        names = extensions_for_driver(enabled, driver, sharing);
        info.enabledExtensionCount = names.size();
        info.ppEnabledExtensionNames = names.data();
    }

    const auto create = reinterpret_cast<PFN_vkCreateDevice>(
        link.pfnNextGetInstanceProcAddr(instance.handle, "vkCreateDevice"));
    check(create(physical, &info, allocator, handle), "vkCreateDevice");

    std::unique_ptr<Device> device(new Device{
        .handle = *handle,
        .next = NextDevice(link.pfnNextGetDeviceProcAddr, *handle),
        .instance = instance,
        .physical = physical,
        .set_loader_data =
            loader_info<VkLayerDeviceCreateInfo>(asked->pNext, loader_type, VK_LOADER_DATA_CALLBACK)
                .u.pfnSetDeviceLoaderData,
        .extensions = enabled,
        .sharing = sharing,
    });
    instance.next.GetPhysicalDeviceMemoryProperties(physical, &device->memory);
    find_queues(*device, *asked);
    registry<Device>().add(family_of(*handle), std::move(device));
    return VK_SUCCESS;
}

void destroy_device(VkDevice handle, const VkAllocationCallbacks* allocator) {
    registry<Device>().take(family_of(handle))->next.DestroyDevice(handle, allocator);
}

}  // namespace

Commands device_lifetime_commands() {
    return {
        VITRINE_COMMAND(vkCreateDevice, create_device),
        VITRINE_COMMAND(vkDestroyDevice, destroy_device),
    };
}

Commands extension_commands() {
    return {VITRINE_COMMAND(vkEnumerateDeviceExtensionProperties, enumerate_extensions)};
}

}  // namespace vitrine::layer
