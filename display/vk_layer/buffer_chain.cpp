#include "display/vk_layer/buffer_chain.h"

#include "display/vk_layer/usage_rules.h"

namespace vitrine::layer {

// One present is on screen, and one may be on its way.
BufferChain::BufferChain(const Surface& surface) : PlaneSource(surface, 2) {
    Lock lock = surface_.engine->lock();
    surface_.require_alive();
    claim_plane(lock, surface_);
    surface_.present_queue->attach(*this);
}

BufferChain::~BufferChain() {
    Lock lock = surface_.engine->lock();
    surface_.present_queue->detach(lock, *this);
}

VkResult BufferChain::acquire() {
    const Lock lock = surface_.engine->lock();
    surface_.present_queue->close_frame_with(*this);
    if (status() != VK_SUCCESS || acquired_) {
        return status();
    }
    if (!ring.has_free()) {
        ring.starved = true;
        return VK_NOT_READY;
    }
    acquired_ = ring.acquire();
    return VK_SUCCESS;
}

VkResult BufferChain::present(const std::shared_ptr<const ImageBuffer>& image,
                              scanout::Placement placement, bool persistent) {
    Lock lock = surface_.engine->lock();
    require(acquired_.has_value(), "vkPresentDisplayBufferVITRINE", "the chain was not acquired");
    require(image || last_buffer_, "vkPresentDisplayBufferVITRINE", "the chain has no picture yet");
    surface_.require_alive();

    if (image) {
        last_buffer_.reset();
        const auto staged = importer_.stage(surface_.engine->tracker(), surface_.plane, image);
        lock.unlock();
        staged.fill();
        lock.lock();
        last_buffer_ = staged.buffer;
        last_colours_ = image->format.colours;
    }
    const Extent size = last_buffer_->layout().size;
    const uint32_t slot = *std::exchange(acquired_, std::nullopt);
    placement.colours = last_colours_;

    PresentQueue& queue = *surface_.present_queue;
    queue.add({
        .source = this,
        .image = slot,
        .size = size,
        .image_shown = slot,
        .state = {.plane = surface_.plane,
                  .buffer = last_buffer_,
                  .placement = placement,
                  .damage = image ? Region(whole(size)) : Region(),
                  .persistent = persistent && queue.connector().keeps_picture},
    });
    queue.close_frame_if_complete(lock);
    return status();
}

}  // namespace vitrine::layer
