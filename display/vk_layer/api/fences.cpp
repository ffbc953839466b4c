// Fences whose state is not the driver's: those of events that have yet to happen, and those of
// acquires that needed nothing of the GPU.

#include <algorithm>

#include "display/vk_layer/api/commands.h"

namespace vitrine::layer {
namespace {

bool awaits_event(const Device& device, VkFence fence) {
    const auto found = device.event_fences.find(fence);
    return found != device.event_fences.end() && !found->second.happened();
}

VkResult get_fence_status(VkDevice handle, VkFence fence) {
    const Device& device = device_of(handle);
    Lock lock = device.engine().lock();
    if (awaits_event(device, fence)) {
        return VK_NOT_READY;
    }
    if (device.signalled_fences.contains(fence)) {
        return VK_SUCCESS;
    }
    lock.unlock();
    return device.next.GetFenceStatus(handle, fence);
}

uint64_t time_left(uint64_t timeout_ns, Instant start) {
    const auto spent =
        static_cast<uint64_t>(std::chrono::nanoseconds(monotonic_now() - start).count());
    return timeout_ns == UINT64_MAX ? timeout_ns : timeout_ns - std::min(spent, timeout_ns);
}

VkResult wait_for_fences(VkDevice handle, uint32_t count, const VkFence* given, VkBool32 all,
                         uint64_t timeout_ns) {
    const Device& device = device_of(handle);
    const Instant start = monotonic_now();
    Lock lock = device.engine().lock();

    std::vector<VkFence> fences;
    std::copy_if(given, given + count, std::back_inserter(fences),
                 [&](VkFence fence) { return !device.signalled_fences.contains(fence); });
    if (all == VK_TRUE ? fences.empty() : fences.size() < count) {
        return VK_SUCCESS;
    }

    std::vector<VkFence> events;
    std::vector<VkFence> others;
    for (VkFence fence : fences) {
        (awaits_event(device, fence) ? events : others).push_back(fence);
    }
    const auto events_left = [&] {
        return std::count_if(events.begin(), events.end(),
                             [&](VkFence fence) { return awaits_event(device, fence); });
    };

    if (events.empty() || all == VK_TRUE) {
        if (!device.engine().wait(lock, timeout_ns, [&] { return events_left() == 0; })) {
            return VK_TIMEOUT;
        }
        lock.unlock();
        return device.next.WaitForFences(handle, fences.size(), fences.data(), all,
                                         time_left(timeout_ns, start));
    }

    // Nothing can wait for an event and a driver's fence at once, so that case takes turns.
    constexpr uint64_t turn_ns = 2'000'000;
    while (true) {
        const uint64_t left = time_left(timeout_ns, start);
        if (device.engine().wait(lock, others.empty() ? left : std::min(left, turn_ns),
                                 [&] { return events_left() < std::ssize(events); })) {
            return VK_SUCCESS;
        }
        const VkResult result = others.empty() ? VK_TIMEOUT
                                               : device.next.WaitForFences(handle, others.size(),
                                                                           others.data(), all, 0);
        if (result != VK_TIMEOUT || left == 0) {
            return result;
        }
    }
}

void forget_fences(Device& device, std::span<const VkFence> fences) {
    const Lock lock = device.engine().lock();
    for (VkFence fence : fences) {
        device.event_fences.erase(fence);
        device.signalled_fences.erase(fence);
    }
}

VkResult reset_fences(VkDevice handle, uint32_t count, const VkFence* fences) {
    forget_fences(device_of(handle), {fences, count});
    return device_of(handle).next.ResetFences(handle, count, fences);
}

void destroy_fence(VkDevice handle, VkFence fence, const VkAllocationCallbacks* allocator) {
    forget_fences(device_of(handle), {&fence, 1});
    device_of(handle).next.DestroyFence(handle, fence, allocator);
}

}  // namespace

Commands fence_commands() {
    return {
        VITRINE_COMMAND(vkGetFenceStatus, get_fence_status),
        VITRINE_COMMAND(vkWaitForFences, wait_for_fences),
        VITRINE_COMMAND(vkResetFences, reset_fences),
        VITRINE_COMMAND(vkDestroyFence, destroy_fence),
    };
}

}  // namespace vitrine::layer
