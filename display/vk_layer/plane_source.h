#pragma once

#include "display/vk_layer/image_ring.h"
#include "display/vk_layer/present_queue.h"
#include "display/vk_layer/surface.h"

namespace vitrine::layer {

// What presents to one plane: a swapchain, or a chain of foreign buffers.
class PlaneSource : NonCopyable {
public:
    // Frees the surface's plane for a new source. Throws if the plane is taken.
    static void claim_plane(Lock& lock, const Surface& surface);

    PlaneSource(const Surface& surface, uint32_t image_count)
        : ring(image_count), surface_(surface) {}
    virtual ~PlaneSource() = default;

    [[nodiscard]] const Surface& surface() const { return surface_; }
    [[nodiscard]] virtual bool is_mailbox() const { return false; }

    // Waits until the pixels of a present are in its buffer, on the present queue's thread. Returns
    // false if the device was lost.
    [[nodiscard]] virtual bool finish(const Present& /*present*/) const { return true; }

    // The engine's lock guards these two.
    [[nodiscard]] VkResult status() const;
    ImageRing ring;

protected:
    const Surface surface_;
};

}  // namespace vitrine::layer
