#include "display/render_vulkan/gpu.h"

namespace vitrine::vulkan {
namespace {

VkDevice make_device(const DeviceGroup& group, const std::vector<const char*>& extensions) {
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = group.queue_family,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    const VkDeviceGroupDeviceCreateInfo members{
        .sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO,
        .physicalDeviceCount = static_cast<uint32_t>(group.members.size()),
        .pPhysicalDevices = group.members.data(),
    };
    const VkDeviceCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = group.members.size() > 1 ? &members : nullptr,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    };
    VkDevice device = VK_NULL_HANDLE;
    check(vkCreateDevice(group.members.front(), &info, nullptr, &device), "vkCreateDevice");
    return device;
}

template <class Function>
void resolve(VkDevice device, const char* name, Function& function) {
    function = reinterpret_cast<Function>(vkGetDeviceProcAddr(device, name));
}

}  // namespace

Gpu::Gpu(DisplayAccess access)
    : instance(make_instance(access)), group(choose_group(instance.get(), access)) {
    vkGetPhysicalDeviceProperties(physical(), &properties);
    vkGetPhysicalDeviceMemoryProperties(physical(), &memory);

    const auto offered =
        enumerate<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, physical(), nullptr);

    // Asking what a Vulkan 1.0 device can import takes instance extensions that only the layer has.
    if (properties.apiVersion >= VK_API_VERSION_1_1) {
        dma_buf = dma_buf_support(properties.apiVersion, offered);
    }
    std::vector<const char*> extensions = dma_buf.extensions;
    if (access != DisplayAccess::none) {
        const auto enable = [&](const char* name) {
            return has_extension(offered, name) && extensions.emplace_back(name) != nullptr;
        };
        extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
        has_display_swapchain = enable(VK_KHR_DISPLAY_SWAPCHAIN_EXTENSION_NAME);
        has_incremental_present = enable(VK_KHR_INCREMENTAL_PRESENT_EXTENSION_NAME);
        if (offers_display_control(access)) {
            enable(VK_EXT_DISPLAY_CONTROL_EXTENSION_NAME);
        }
        has_device_groups = properties.apiVersion >= VK_API_VERSION_1_1;
    }
    device = make_device(group, extensions);
    vkGetDeviceQueue(device, group.queue_family, 0, &queue);

    if (dma_buf) {
        resolve(device, "vkGetMemoryFdPropertiesKHR", memory_fd_properties);
    }
    resolve(device, "vkDisplayPowerControlEXT", set_display_power);
    resolve(device, "vkReadDisplayPixelsVITRINE", layer.read_pixels);
    if (access == DisplayAccess::through_layer) {
        resolve(device, "vkGetDisplayEngineDetailsVITRINE", layer.engine_details);
        resolve(device, "vkGetDisplayDetailsVITRINE", layer.display_details);
        resolve(device, "vkGetDisplayPanelVITRINE", layer.display_panel);
        resolve(device, "vkGetDisplayPlaneScalingVITRINE", layer.plane_scaling);
        resolve(device, "vkSetDisplayGammaScaleVITRINE", layer.set_gamma_scale);
        resolve(device, "vkGetDisplayAreaBudgetVITRINE", layer.area_budget);
        resolve(device, "vkGetDisplayPeakMemoryVITRINE", layer.peak_memory);
        resolve(device, "vkDeferDisplayImageMemoryVITRINE", layer.defer_image_memory);
        resolve(device, "vkSetDisplayPlaneAlphaVITRINE", layer.set_plane_alpha);
        resolve(device, "vkReadDisplayEventsVITRINE", layer.read_events);
        resolve(device, "vkGetDisplayPlaneBufferFormatsVITRINE", layer.buffer_formats);
        resolve(device, "vkCreateDisplayBufferChainVITRINE", layer.create_buffer_chain);
        resolve(device, "vkDestroyDisplayBufferChainVITRINE", layer.destroy_buffer_chain);
        resolve(device, "vkGetDisplayBufferChainStatusVITRINE", layer.buffer_chain_status);
        resolve(device, "vkAcquireDisplayBufferChainVITRINE", layer.acquire_buffer_chain);
        resolve(device, "vkPresentDisplayBufferVITRINE", layer.present_buffer);
    }
}

Gpu::~Gpu() {
    vkDeviceWaitIdle(device);
    vkDestroyDevice(device, nullptr);
}

}  // namespace vitrine::vulkan
