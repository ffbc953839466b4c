// vkQueuePresentKHR, with VK_KHR_display_swapchain and VK_KHR_incremental_present.

#include <algorithm>

#include "display/vk_layer/api/commands.h"
#include "display/vk_layer/swapchain.h"

namespace vitrine::layer {
namespace {

Swapchain& swapchain_of(const Present& present) {
    return static_cast<Swapchain&>(*present.source);
}

PresentRequest request_at(UsageRules& rules, const VkPresentInfoKHR& info, uint32_t index) {
    PresentRequest request{
        .image = info.pImageIndices[index],
        .display = find_in_chain<const VkDisplayPresentInfoKHR>(
            info.pNext, VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR),
    };
    if (const auto* regions = find_in_chain<const VkPresentRegionsKHR>(
            info.pNext, VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR)) {
        const bool miscounted =
            rules.forgives(regions->swapchainCount != info.swapchainCount,
                           "VUID-VkPresentRegionsKHR-swapchainCount-01260",
                           "the counts of swapchains differ", "presenting the whole of each image");
        request.region =
            !miscounted && regions->pRegions != nullptr ? &regions->pRegions[index] : nullptr;
    }
    if (const auto* group = find_in_chain<const VkDeviceGroupPresentInfoKHR>(
            info.pNext, VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR)) {
        request.multi_device =
            group->mode == VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR;
    }
    const auto* ids =
        find_in_chain<const VkPresentIdKHR>(info.pNext, VK_STRUCTURE_TYPE_PRESENT_ID_KHR);
    request.id = ids != nullptr && ids->pPresentIds != nullptr ? ids->pPresentIds[index] : 0;
    return request;
}

// All are checked before any takes effect, so a call that breaks a rule changes nothing.
std::vector<Present> describe_all(Device& device, const VkPresentInfoKHR& info,
                                  const std::vector<Swapchain*>& swapchains) {
    const Lock lock = device.engine().lock();
    std::vector<Present> presents;
    for (uint32_t i = 0; i < swapchains.size(); ++i) {
        if (swapchains[i] != nullptr) {
            presents.push_back(
                swapchains[i]->describe(request_at(*device.instance.rules, info, i)));
        }
    }
    for (Present& present : presents) {
        swapchain_of(present).choose_buffer(present);
        if (const auto alpha = device.next_plane_alphas.extract(present.state.plane)) {
            present.state.placement.alpha *= alpha.mapped();
        }
    }
    return presents;
}

// A call that mixes our swapchains with a window system's is rare. Our submissions have used up
// its semaphores, so the others go one by one once the queue is idle.
VkResult present_foreign(Device& device, Queue& queue, const VkPresentInfoKHR& info,
                         uint32_t index) {
    const PresentRequest request = request_at(*device.instance.rules, info, index);
    const VkPresentIdKHR id{VK_STRUCTURE_TYPE_PRESENT_ID_KHR, nullptr, 1, &request.id};
    const VkPresentInfoKHR single{
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .pNext = request.id != 0 ? &id : nullptr,
        .swapchainCount = 1,
        .pSwapchains = &info.pSwapchains[index],
        .pImageIndices = &request.image,
    };
    const std::scoped_lock lock(queue.mutex);
    check(device.next.QueueWaitIdle(queue.handle), "vkQueueWaitIdle");
    return device.next.QueuePresentKHR(queue.handle, &single);
}

// Returns the result that the specification ranks first.
VkResult overall(const std::vector<VkResult>& results) {
    for (const VkResult worst :
         {VK_ERROR_DEVICE_LOST, VK_ERROR_SURFACE_LOST_KHR, VK_ERROR_OUT_OF_DATE_KHR}) {
        if (std::count(results.begin(), results.end(), worst) > 0) {
            return worst;
        }
    }
    const auto [least, most] = std::minmax_element(results.begin(), results.end());
    return *least < 0 ? *least : *most;
}

VkResult queue_present(VkQueue handle, const VkPresentInfoKHR* info) {
    Device& device = device_of(handle);
    std::vector<Swapchain*> swapchains;
    for (VkSwapchainKHR swapchain : std::span(info->pSwapchains, info->swapchainCount)) {
        swapchains.push_back(registry<Swapchain>().find(swapchain));
    }
    if (std::count(swapchains.begin(), swapchains.end(), nullptr) == std::ssize(swapchains)) {
        const Lock lock = device.lock_queue(handle);
        return device.next.QueuePresentKHR(handle, info);
    }
    Queue* const queue = device.find_queue(handle);
    require(queue != nullptr, "queue", "a protected queue cannot present to a display");

    // A semaphore wait also holds back what is submitted after it, so the first submission takes
    // all.
    std::vector<Present> presents = describe_all(device, *info, swapchains);
    std::span<const VkSemaphore> waits(info->pWaitSemaphores, info->waitSemaphoreCount);
    for (Present& present : presents) {
        present.on_gpu = !present.keeps_picture || info->waitSemaphoreCount > 0;
        swapchain_of(present).submit(present, *queue, std::exchange(waits, {}));
    }

    Lock lock = device.engine().lock();
    for (const Present& present : presents) {
        present.source->surface().present_queue->add(present);
    }
    for (const Present& present : presents) {
        present.source->surface().present_queue->close_frame_if_complete(lock);
    }
    std::vector<VkResult> results;
    results.reserve(swapchains.size());
    for (const Swapchain* swapchain : swapchains) {
        results.push_back(swapchain != nullptr ? swapchain->status() : VK_SUCCESS);
    }
    lock.unlock();

    for (uint32_t i = 0; i < swapchains.size(); ++i) {
        results[i] =
            swapchains[i] != nullptr ? results[i] : present_foreign(device, *queue, *info, i);
    }
    if (info->pResults != nullptr) {
        std::copy(results.begin(), results.end(), info->pResults);
    }
    return overall(results);
}

}  // namespace

Commands present_commands() {
    return {VITRINE_COMMAND(vkQueuePresentKHR, queue_present, VK_KHR_SWAPCHAIN_EXTENSION_NAME)};
}

}  // namespace vitrine::layer
