#include "display/vk_layer/swapchain.h"

#include "display/vk_layer/swapchain_rules.h"
#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

Surface with_extent(Surface surface, Extent extent) {
    surface.extent = extent;
    return surface;
}

}  // namespace

VkSwapchainCreateInfoKHR Swapchain::admit(const Device& device, const Surface& surface,
                                          const VkSwapchainCreateInfoKHR& info) {
    Lock lock = surface.engine->lock();
    if (Swapchain* const old = registry<Swapchain>().find(info.oldSwapchain)) {
        old->ring.retired = true;
    }
    surface.require_alive();

    const VkSwapchainCreateInfoKHR checked =
        checked_swapchain_info(surface, info, device.instance.max_image_side_of(device.physical));

    claim_plane(lock, surface);
    return checked;
}

Swapchain::Swapchain(Device& device, const Surface& surface, const VkSwapchainCreateInfoKHR& info,
                     std::shared_ptr<ImageSet> images)
    : PlaneSource(with_extent(surface, from_vulkan(info.imageExtent)), images->size()),
      pre_transform_(from_vulkan(info.preTransform).value()),
      is_mailbox_(info.presentMode == VK_PRESENT_MODE_MAILBOX_KHR),
      images_(std::move(images)),
      copies_(images_->size() + 1),
      copy_history_(surface_.extent, copies_.size()) {
    const uint32_t pixel_size = info.imageFormat == VK_FORMAT_R5G6B5_UNORM_PACK16 ? 2 : 4;
    for (uint32_t image = 0; image < images_->size(); ++image) {
        transfers_.emplace_back(device, *images_, image, surface_.extent, pixel_size);
    }

    const Lock lock = surface.engine->lock();
    surface.require_alive();
    drm_format_ = surface.drm_format(info.imageFormat);
    takes_fences_ = surface.engine->description().takes_fences;
    surface.present_queue->attach(*this);
}

Swapchain::~Swapchain() {
    Lock lock = surface_.engine->lock();
    surface_.present_queue->detach(lock, *this);
}

VkResult Swapchain::acquire(uint64_t timeout_ns, VkSemaphore semaphore, VkFence fence,
                            uint32_t& image) {
    Lock lock = surface_.engine->lock();
    surface_.present_queue->close_frame_with(*this);
    const bool settled = surface_.engine->wait(lock, timeout_ns, [&] {
        return ring.has_free() || ring.retired || status() != VK_SUCCESS;
    });
    if (!settled) {
        ring.starved = true;
        return timeout_ns == 0 ? VK_NOT_READY : VK_TIMEOUT;
    }
    if (status() != VK_SUCCESS || ring.retired) {
        return status() != VK_SUCCESS ? status() : VK_ERROR_OUT_OF_DATE_KHR;
    }

    // The commit thread may still have to let go of buffers, so a failure gets a second try.
    const uint32_t next = ring.next_free();
    try {
        images_->give_memory(next);
    } catch (const std::system_error&) {
        surface_.present_queue->wait_until_idle(lock);
        images_->give_memory(next);
    }

    image = ring.acquire();
    lock.unlock();
    transfers_[image].reclaim(semaphore, fence);
    return VK_SUCCESS;
}

Present Swapchain::describe(const PresentRequest& request) {
    require(ring.is_acquired(request.image), "VUID-VkPresentInfoKHR-pImageIndices-01430",
            "the image was not acquired");
    const bool persistent = request.display != nullptr && request.display->persistent == VK_TRUE;
    Present present{
        .source = this,
        .image = request.image,
        .size = surface_.extent,
        .image_shown = request.image,
        .state = {.plane = surface_.plane,
                  .buffer = (*images_)[request.image].buffer,
                  .placement = checked_placement(surface_, pre_transform_, request.display),
                  .damage = checked_damage(surface_, pre_transform_, request.region),
                  .persistent = persistent},
        .id = request.id,
    };
    if (status() != VK_SUCCESS) {
        return present;
    }
    if (surface_.rules->forgives(persistent && !surface_.present_queue->connector().keeps_picture,
                                 "VUID-VkDisplayPresentInfoKHR-persistentContent-01259",
                                 "the display does not report persistentContent",
                                 "ignoring `persistent`")) {
        present.state.persistent = false;
    }

    if (!has_presented_) {
        present.state.damage = whole(surface_.extent);
    }
    if (request.multi_device) {
        present.state.damage &= Region(surface_.present_rectangles());
    }
    return present;
}

void Swapchain::submit(Present& present, Queue& queue, std::span<const VkSemaphore> waits) {
    if (!present.on_gpu) {
        return;
    }
    UniqueFd ready =
        transfers_[present.image].release(queue, waits, present.to_copy, takes_fences_);
    if (ready) {
        present.state.ready = std::make_shared<UniqueFd>(std::move(ready));
    }
}

bool Swapchain::finish(const Present& present) const {
    // With a sync file it is the kernel that waits.
    const Transfer& transfer = transfers_[present.image];
    if (present.on_gpu && !present.state.ready && !transfer.wait()) {
        return false;
    }
    if (!present.to_copy.empty()) {
        transfer.copy_out(present.to_copy, *present.state.buffer);
    }
    return true;
}

VkResult Swapchain::wait_for_present(uint64_t id, uint64_t timeout_ns) {
    Lock lock = surface_.engine->lock();
    const bool settled = surface_.engine->wait(
        lock, timeout_ns, [&] { return ring.last_present_id >= id || status() != VK_SUCCESS; });
    return settled ? status() : VK_TIMEOUT;
}

void Swapchain::choose_buffer(Present& present) {
    has_presented_ = true;
    const Present* const last = surface_.present_queue->last_present_on(surface_.plane);
    if (present.state.damage.empty() && last != nullptr && last->source == this) {
        present.keeps_picture = true;
        present.image_shown = last->image_shown;
        present.state.buffer = last->state.buffer;
        return;
    }
    if (images_->path() != BufferPath::copy || status() != VK_SUCCESS) {
        return;
    }
    // A device that keeps a copy of the screen never shows the buffer itself, so one buffer that
    // stays on the plane cannot tear there. It is the only way to have it take just the damage.
    const bool stays = present.state.persistent && surface_.engine->description().uploads_on_flip;
    const size_t target = stays ? images_->size() : present.image;
    if (!copies_[target]) {
        copies_[target] = surface_.engine->tracker().allocate({surface_.extent, drm_format_});
    }

    copy_history_.add(present.state.damage);
    present.state.buffer = copies_[target];

    // A mailbox present may be replaced before its copy is made, so none can build on another.
    present.to_copy = is_mailbox_ ? Region(whole(surface_.extent)) : copy_history_.stale_in(target);
    copy_history_.mark_current(target);
}

}  // namespace vitrine::layer
