// VK_EXT_display_control. An event's fence is a real one that was born signalled, which the layer
// reports as unsignalled until the event has happened.

#include "display/vk_layer/api/commands.h"

namespace vitrine::layer {
namespace {

VkResult set_power(VkDevice device, VkDisplayKHR display, const VkDisplayPowerInfoEXT* info) {
    Lock lock = device_of(device).engine().lock();
    object_of<PresentQueue>(display).set_power(lock,
                                               info->powerState == VK_DISPLAY_POWER_STATE_ON_EXT);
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

    PresentationEngine& engine = device.engine();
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

    auto& present_queue = object_of<PresentQueue>(display);
    const Lock lock = device.engine().lock();
    device.event_fences[*out] = {[&present_queue, before = present_queue.vblank_count()] {
        return present_queue.vblank_count() > before;
    }};
    present_queue.request_vblank();
    return VK_SUCCESS;
}

// No surface offers a counter, so no swapchain can have enabled one.
VkResult get_counter(VkDevice /*device*/, VkSwapchainKHR /*swapchain*/,
                     VkSurfaceCounterFlagBitsEXT /*counter*/, uint64_t* /*value*/) {
    return VK_ERROR_OUT_OF_DATE_KHR;
}

}  // namespace

Commands control_commands() {
    constexpr const char* control = VK_EXT_DISPLAY_CONTROL_EXTENSION_NAME;
    return {
        VITRINE_COMMAND(vkDisplayPowerControlEXT, set_power, control),
        VITRINE_COMMAND(vkRegisterDeviceEventEXT, register_hotplug, control),
        VITRINE_COMMAND(vkRegisterDisplayEventEXT, register_vblank, control),
        VITRINE_COMMAND(vkGetSwapchainCounterEXT, get_counter, control),
    };
}

}  // namespace vitrine::layer
