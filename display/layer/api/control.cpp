// VK_EXT_display_control. An event's fence is a real one that was born signalled, which the layer
// reports as unsignalled until the event has happened.

#include <algorithm>

#include "display/layer/api/commands.h"

namespace vitrine::layer {
namespace {

VkResult set_power(VkDevice device, VkDisplayKHR display, const VkDisplayPowerInfoEXT* info) {
    Lock lock = device_of(device).engine().lock();
    object_of<Pipe>(display).set_power(lock, info->powerState == VK_DISPLAY_POWER_STATE_ON_EXT);
    return VK_SUCCESS;
}

VkFence make_signalled_fence(const Device& device, const VkAllocationCallbacks* allocator) {
    const VkFenceCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO,
        .flags = VK_FENCE_CREATE_SIGNALED_BIT,
    };
    VkFence fence = VK_NULL_HANDLE;
    check(device.next.CreateFence(device.handle, &info, allocator, &fence), "vkCreateFence");
    return fence;
}

VkResult register_hotplug(VkDevice handle, const VkDeviceEventInfoEXT* /*only_hotplug*/,
                          const VkAllocationCallbacks* allocator, VkFence* out) {
    Device& device = device_of(handle);
    *out = make_signalled_fence(device, allocator);

    Engine& engine = device.engine();
    const Lock lock = engine.lock();
    device.event_fences[*out] = {
        [&engine, before = engine.hotplug_count()] { return engine.hotplug_count() > before; }};
    return VK_SUCCESS;
}

VkResult register_vblank(VkDevice handle, VkDisplayKHR display,
                         const VkDisplayEventInfoEXT* /*only_first_pixel*/,
                         const VkAllocationCallbacks* allocator, VkFence* out) {
    Device& device = device_of(handle);
    *out = make_signalled_fence(device, allocator);

    auto& pipe = object_of<Pipe>(display);
    const Lock lock = device.engine().lock();
    device.event_fences[*out] = {
        [&pipe, before = pipe.vblank_count()] { return pipe.vblank_count() > before; }};
    pipe.request_vblank();
    return VK_SUCCESS;
}

// No surface offers a counter, so no swapchain can have enabled one.
VkResult get_counter(VkDevice /*device*/, VkSwapchainKHR /*swapchain*/,
                     VkSurfaceCounterFlagBitsEXT /*counter*/, uint64_t* /*value*/) {
    return VK_ERROR_OUT_OF_DATE_KHR;
}

bool awaits_event(const Device& device, VkFence fence) {
    const auto found = device.event_fences.find(fence);
    return found != device.event_fences.end() && !found->second.happened();
}

VkResult get_fence_status(VkDevice handle, VkFence fence) {
    const Device& device = device_of(handle);
    if (const Lock lock = device.engine().lock(); awaits_event(device, fence)) {
        return VK_NOT_READY;
    }
    return device.next.GetFenceStatus(handle, fence);
}

uint64_t time_left(uint64_t timeout_ns, Instant start) {
    const auto spent =
        static_cast<uint64_t>(std::chrono::nanoseconds(monotonic_now() - start).count());
    return timeout_ns == UINT64_MAX ? timeout_ns : timeout_ns - std::min(spent, timeout_ns);
}

VkResult wait_for_fences(VkDevice handle, uint32_t count, const VkFence* fences, VkBool32 all,
                         uint64_t timeout_ns) {
    const Device& device = device_of(handle);
    const Instant start = monotonic_now();
    Lock lock = device.engine().lock();

    std::vector<VkFence> events;
    std::vector<VkFence> others;
    for (VkFence fence : std::span(fences, count)) {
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
        return device.next.WaitForFences(handle, count, fences, all, time_left(timeout_ns, start));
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

void forget_events(Device& device, std::span<const VkFence> fences) {
    const Lock lock = device.engine().lock();
    for (VkFence fence : fences) {
        device.event_fences.erase(fence);
    }
}

VkResult reset_fences(VkDevice handle, uint32_t count, const VkFence* fences) {
    forget_events(device_of(handle), {fences, count});
    return device_of(handle).next.ResetFences(handle, count, fences);
}

void destroy_fence(VkDevice handle, VkFence fence, const VkAllocationCallbacks* allocator) {
    forget_events(device_of(handle), {&fence, 1});
    device_of(handle).next.DestroyFence(handle, fence, allocator);
}

}  // namespace

Commands control_commands() {
    constexpr const char* control = VK_EXT_DISPLAY_CONTROL_EXTENSION_NAME;
    return {
        VITRINE_COMMAND(vkDisplayPowerControlEXT, set_power, control),
        VITRINE_COMMAND(vkRegisterDeviceEventEXT, register_hotplug, control),
        VITRINE_COMMAND(vkRegisterDisplayEventEXT, register_vblank, control),
        VITRINE_COMMAND(vkGetSwapchainCounterEXT, get_counter, control),
        VITRINE_COMMAND(vkGetFenceStatus, get_fence_status),
        VITRINE_COMMAND(vkWaitForFences, wait_for_fences),
        VITRINE_COMMAND(vkResetFences, reset_fences),
        VITRINE_COMMAND(vkDestroyFence, destroy_fence),
    };
}

}  // namespace vitrine::layer
