// Every device command that can name a swapchain, but for presenting. Swapchains of window systems
// go to the driver untouched.

#include <algorithm>

#include "display/vk_layer/api/commands.h"
#include "display/vk_layer/swapchain.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

Swapchain* ours(VkSwapchainKHR swapchain) {
    return registry<Swapchain>().find(swapchain);
}

VkResult create_swapchain(VkDevice handle, const VkSwapchainCreateInfoKHR* info,
                          const VkAllocationCallbacks* allocator, VkSwapchainKHR* out) {
    Device& device = device_of(handle);
    const Surface* const surface = registry<Surface>().find(info->surface);
    if (surface == nullptr) {
        return device.next.CreateSwapchainKHR(handle, info, allocator, out);
    }
    const VkSwapchainCreateInfoKHR checked = Swapchain::admit(device, *surface, *info);

    Lock lock = device.engine().lock();
    const BufferPath best = device.best_path();
    lock.unlock();
    auto images = std::make_shared<ImageSet>(device, *surface, checked, best);
    *out = registry<Swapchain>().add<VkSwapchainKHR>(
        std::make_unique<Swapchain>(device, *surface, checked, std::move(images)));
    return VK_SUCCESS;
}

bool has_same_images(const VkSwapchainCreateInfoKHR& a, const VkSwapchainCreateInfoKHR& b) {
    const auto traits = [](const VkSwapchainCreateInfoKHR& info) {
        return std::tuple(info.flags, info.minImageCount, info.imageFormat, info.imageExtent.width,
                          info.imageExtent.height, info.imageUsage, info.imageSharingMode);
    };
    return traits(a) == traits(b);
}

// Shared images take the copy path: each display then has buffers, and a pace, of its own.
VkResult create_shared_swapchains(VkDevice handle, uint32_t count,
                                  const VkSwapchainCreateInfoKHR* infos,
                                  const VkAllocationCallbacks* /*unused*/, VkSwapchainKHR* out) {
    Device& device = device_of(handle);
    std::shared_ptr<ImageSet> images;
    std::vector<std::unique_ptr<Swapchain>> made;
    for (const VkSwapchainCreateInfoKHR& info : std::span(infos, count)) {
        const Surface* const surface = registry<Surface>().find(info.surface);
        if (surface == nullptr || !has_same_images(info, *infos)) {
            return VK_ERROR_INCOMPATIBLE_DISPLAY_KHR;
        }
        const VkSwapchainCreateInfoKHR checked = Swapchain::admit(device, *surface, info);
        if (images && made.front()->surface().extent != from_vulkan(checked.imageExtent)) {
            return VK_ERROR_INCOMPATIBLE_DISPLAY_KHR;
        }
        if (!images) {
            images = std::make_shared<ImageSet>(device, *surface, checked, BufferPath::copy);
        }
        made.push_back(std::make_unique<Swapchain>(device, *surface, checked, images));
    }
    for (uint32_t i = 0; i < count; ++i) {
        out[i] = registry<Swapchain>().add<VkSwapchainKHR>(std::move(made[i]));
    }
    return VK_SUCCESS;
}

void destroy_swapchain(VkDevice device, VkSwapchainKHR handle,
                       const VkAllocationCallbacks* allocator) {
    if (!registry<Swapchain>().take(handle) && handle != VK_NULL_HANDLE) {
        device_of(device).next.DestroySwapchainKHR(device, handle, allocator);
    }
}

VkResult get_images(VkDevice device, VkSwapchainKHR handle, uint32_t* count, VkImage* out) {
    if (ours(handle) == nullptr) {
        return device_of(device).next.GetSwapchainImagesKHR(device, handle, count, out);
    }
    const ImageSet& images = ours(handle)->images();
    std::vector<VkImage> handles;
    handles.reserve(images.size());
    for (uint32_t i = 0; i < images.size(); ++i) {
        handles.push_back(images[i].image.get());
    }
    return answer(handles, count, out);
}

VkResult acquire(VkDevice device, VkSwapchainKHR handle, uint64_t timeout, VkSemaphore semaphore,
                 VkFence fence, uint32_t* image) {
    if (Swapchain* const swapchain = ours(handle)) {
        return swapchain->acquire(timeout, semaphore, fence, *image);
    }
    return device_of(device).next.AcquireNextImageKHR(device, handle, timeout, semaphore, fence,
                                                      image);
}

VkResult acquire2(VkDevice device, const VkAcquireNextImageInfoKHR* info, uint32_t* image) {
    if (Swapchain* const swapchain = ours(info->swapchain)) {
        return swapchain->acquire(info->timeout, info->semaphore, info->fence, *image);
    }
    return device_of(device).next.AcquireNextImage2KHR(device, info, image);
}

VkResult wait_for_present(VkDevice device, VkSwapchainKHR handle, uint64_t id, uint64_t timeout) {
    if (Swapchain* const swapchain = ours(handle)) {
        return swapchain->wait_for_present(id, timeout);
    }
    return device_of(device).next.WaitForPresentKHR(device, handle, id, timeout);
}

// Each device of a group presents its own images, which is all that a group of one can do.
VkResult get_group_capabilities(VkDevice handle, VkDeviceGroupPresentCapabilitiesKHR* out) {
    const Device& device = device_of(handle);
    *out = {.sType = out->sType,
            .pNext = out->pNext,
            .presentMask = {1},
            .modes = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR};
    if (device.next.GetDeviceGroupPresentCapabilitiesKHR != nullptr) {
        check(device.next.GetDeviceGroupPresentCapabilitiesKHR(handle, out), "querying the group");
    }

    const Lock lock = device.engine().lock();
    for (const scanout::Connector& connector : device.engine().description().connectors) {
        if (!connector.present_rectangles.empty()) {
            out->modes |= VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR;
        }
    }
    return VK_SUCCESS;
}

VkResult get_group_modes(VkDevice device, VkSurfaceKHR handle,
                         VkDeviceGroupPresentModeFlagsKHR* out) {
    const Surface* const surface = registry<Surface>().find(handle);
    if (surface == nullptr) {
        return device_of(device).next.GetDeviceGroupSurfacePresentModesKHR(device, handle, out);
    }
    const Lock lock = surface->engine->lock();
    surface->require_alive();
    *out = surface->group_present_modes();
    return VK_SUCCESS;
}

VkResult create_image(VkDevice device, const VkImageCreateInfo* info,
                      const VkAllocationCallbacks* allocator, VkImage* out) {
    const auto* alias = find_in_chain<const VkImageSwapchainCreateInfoKHR>(
        info->pNext, VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
    if (const Swapchain* const swapchain = alias != nullptr ? ours(alias->swapchain) : nullptr) {
        return swapchain->images().create_alias(allocator, out);
    }
    return device_of(device).next.CreateImage(device, info, allocator, out);
}

template <PFN_vkBindImageMemory2 NextDevice::*bind>
VkResult bind_images(VkDevice device, uint32_t count, const VkBindImageMemoryInfo* infos) {
    std::vector<VkBindImageMemoryInfo> bindings(infos, infos + count);
    for (VkBindImageMemoryInfo& binding : bindings) {
        const auto* alias = find_in_chain<const VkBindImageMemorySwapchainInfoKHR>(
            binding.pNext, VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
        if (const Swapchain* const swapchain =
                alias != nullptr ? ours(alias->swapchain) : nullptr) {
            binding.pNext = nullptr;
            binding.memory = swapchain->images()[alias->imageIndex].memory.get();
            binding.memoryOffset = 0;
        }
    }
    return (device_of(device).next.*bind)(device, count, bindings.data());
}

// Our surfaces are SDR, for which the metadata means nothing.
void set_hdr_metadata(VkDevice device, uint32_t count, const VkSwapchainKHR* swapchains,
                      const VkHdrMetadataEXT* metadata) {
    for (uint32_t i = 0; i < count; ++i) {
        if (ours(swapchains[i]) == nullptr) {
            device_of(device).next.SetHdrMetadataEXT(device, 1, &swapchains[i], &metadata[i]);
        }
    }
}

// The driver would follow one of our handles into memory that is not its own.
template <auto NextInstance::*annotate, class Info>
VkResult annotate_object(VkDevice device, const Info* info) {
    const bool is_ours = info->objectType == VK_OBJECT_TYPE_DISPLAY_KHR ||
                         info->objectType == VK_OBJECT_TYPE_DISPLAY_MODE_KHR ||
                         registry<Surface>().find(info->objectHandle) != nullptr ||
                         registry<Swapchain>().find(info->objectHandle) != nullptr;
    return is_ours ? VK_SUCCESS : (device_of(device).instance.next.*annotate)(device, info);
}

}  // namespace

Commands swapchain_commands() {
    constexpr auto bind = bind_images<&NextDevice::BindImageMemory2>;
    constexpr auto bind_khr = bind_images<&NextDevice::BindImageMemory2KHR>;
    constexpr auto name_object =
        annotate_object<&NextInstance::SetDebugUtilsObjectNameEXT, VkDebugUtilsObjectNameInfoEXT>;
    constexpr auto tag_object =
        annotate_object<&NextInstance::SetDebugUtilsObjectTagEXT, VkDebugUtilsObjectTagInfoEXT>;
    constexpr const char* swapchain = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    return {
        VITRINE_COMMAND(vkCreateSwapchainKHR, create_swapchain, swapchain),
        VITRINE_COMMAND(vkDestroySwapchainKHR, destroy_swapchain, swapchain),
        VITRINE_COMMAND(vkGetSwapchainImagesKHR, get_images, swapchain),
        VITRINE_COMMAND(vkAcquireNextImageKHR, acquire, swapchain),
        VITRINE_COMMAND(vkAcquireNextImage2KHR, acquire2, swapchain),
        VITRINE_COMMAND(vkGetDeviceGroupPresentCapabilitiesKHR, get_group_capabilities, swapchain),
        VITRINE_COMMAND(vkGetDeviceGroupSurfacePresentModesKHR, get_group_modes, swapchain),
        VITRINE_COMMAND(vkCreateSharedSwapchainsKHR, create_shared_swapchains,
                        VK_KHR_DISPLAY_SWAPCHAIN_EXTENSION_NAME),
        VITRINE_COMMAND(vkWaitForPresentKHR, wait_for_present),
        VITRINE_COMMAND(vkCreateImage, create_image),
        VITRINE_COMMAND(vkBindImageMemory2, bind),
        VITRINE_COMMAND(vkBindImageMemory2KHR, bind_khr),
        VITRINE_COMMAND(vkSetHdrMetadataEXT, set_hdr_metadata),
        VITRINE_COMMAND(vkSetDebugUtilsObjectNameEXT, name_object),
        VITRINE_COMMAND(vkSetDebugUtilsObjectTagEXT, tag_object),
    };
}

}  // namespace vitrine::layer
