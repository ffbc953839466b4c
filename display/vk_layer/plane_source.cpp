#include "display/vk_layer/plane_source.h"

namespace vitrine::layer {

void PlaneSource::claim_plane(Lock& lock, const Surface& surface) {
    std::deque<PresentQueue>& present_queues = surface.engine->present_queues();
    const bool taken = std::any_of(present_queues.begin(), present_queues.end(),
                                   [&](const PresentQueue& present_queue) {
                                       return present_queue.has_source_on(surface.plane);
                                   });
    if (taken || !surface.engine->description().in_control) {
        throw VulkanError(VK_ERROR_NATIVE_WINDOW_IN_USE_KHR, "claiming a plane");
    }

    // By index, because a hotplug may add present queues while this waits.
    for (size_t other = 0; other < present_queues.size(); ++other) {
        if (other != surface.present_queue->index()) {
            present_queues[other].vacate(lock, surface.plane);
        }
    }
}

VkResult PlaneSource::status() const {
    if (surface_.lost()) {
        return VK_ERROR_SURFACE_LOST_KHR;
    }
    return ring.out_of_date ? VK_ERROR_OUT_OF_DATE_KHR : VK_SUCCESS;
}

}  // namespace vitrine::layer
