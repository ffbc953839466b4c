#include "display/vk_layer/dispatch.h"

#include <algorithm>

#define VITRINE_RESOLVE(name) name = reinterpret_cast<PFN_vk##name>(resolve(owner, "vk" #name));

namespace vitrine::layer {

NextInstance::NextInstance(PFN_vkGetInstanceProcAddr resolve, VkInstance instance)
    : GetInstanceProcAddr(resolve) {
    VkInstance owner = instance;
    VITRINE_INSTANCE_COMMANDS(VITRINE_RESOLVE)
}

NextDevice::NextDevice(PFN_vkGetDeviceProcAddr resolve, VkDevice device)
    : GetDeviceProcAddr(resolve) {
    VkDevice owner = device;
    VITRINE_DEVICE_COMMANDS(VITRINE_RESOLVE)
}

int Instance::max_image_side_of(VkPhysicalDevice physical) const {
    VkPhysicalDeviceProperties properties{};
    next.GetPhysicalDeviceProperties(physical, &properties);
    return static_cast<int>(properties.limits.maxImageDimension2D);
}

bool Device::enabled(std::string_view extension) const {
    return std::find(extensions.begin(), extensions.end(), extension) != extensions.end();
}

Queue* Device::find_queue(VkQueue queue) {
    const auto found = std::find_if(queues.begin(), queues.end(),
                                    [&](const Queue& known) { return known.handle == queue; });
    return found != queues.end() ? &*found : nullptr;
}

Lock Device::lock_queue(VkQueue queue) {
    Queue* const known = find_queue(queue);
    return known != nullptr ? Lock(known->mutex) : Lock();
}

BufferPath Device::best_path() const {
    const scanout::DeviceInfo& display = engine().description();

    // Where flipping uploads the whole frame, one buffer with the damage copied in costs least.
    const BufferPath best = engine().forced_path().value_or(
        display.uploads_on_flip ? BufferPath::copy : BufferPath::dma_buf);

    if (best == BufferPath::dma_buf && sharing.dma_buf && display.shares_dma_buf) {
        return BufferPath::dma_buf;
    }
    return best != BufferPath::copy && sharing.host_pointer ? BufferPath::host_pointer
                                                            : BufferPath::copy;
}

}  // namespace vitrine::layer
