// An acquire signals its semaphore by a submission, on a queue that another of the application's
// threads may be using. So every use of a queue takes that queue's mutex.

#include "display/vk_layer/api/commands.h"

namespace vitrine::layer {
namespace {

template <auto NextDevice::*command, class... Args>
VkResult locked(VkQueue queue, Args... args) {
    Device& device = device_of(queue);
    const Lock lock = device.lock_queue(queue);
    return (device.next.*command)(queue, args...);
}

VkResult device_wait_idle(VkDevice handle) {
    Device& device = device_of(handle);
    std::vector<Lock> locks;
    locks.reserve(device.queues.size());
    for (Queue& queue : device.queues) {
        locks.emplace_back(queue.mutex);
    }
    return device.next.DeviceWaitIdle(handle);
}

}  // namespace

Commands queue_commands() {
    constexpr auto submit =
        locked<&NextDevice::QueueSubmit, uint32_t, const VkSubmitInfo*, VkFence>;
    constexpr auto submit2 =
        locked<&NextDevice::QueueSubmit2, uint32_t, const VkSubmitInfo2*, VkFence>;
    constexpr auto submit2_khr =
        locked<&NextDevice::QueueSubmit2KHR, uint32_t, const VkSubmitInfo2*, VkFence>;
    constexpr auto bind_sparse =
        locked<&NextDevice::QueueBindSparse, uint32_t, const VkBindSparseInfo*, VkFence>;
    constexpr PFN_vkQueueWaitIdle wait_idle = locked<&NextDevice::QueueWaitIdle>;
    return {
        VITRINE_COMMAND(vkQueueSubmit, submit),
        VITRINE_COMMAND(vkQueueSubmit2, submit2),
        VITRINE_COMMAND(vkQueueSubmit2KHR, submit2_khr),
        VITRINE_COMMAND(vkQueueBindSparse, bind_sparse),
        VITRINE_COMMAND(vkQueueWaitIdle, wait_idle),
        VITRINE_COMMAND(vkDeviceWaitIdle, device_wait_idle),
    };
}

}  // namespace vitrine::layer
