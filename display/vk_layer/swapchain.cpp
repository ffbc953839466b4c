#include "display/vk_layer/swapchain.h"

#include "display/wsi/convert.h"

namespace vitrine::layer {

void Swapchain::admit(const Surface& surface, const VkSwapchainCreateInfoKHR& info) {
    Lock lock = surface.engine->lock();
    if (Swapchain* const old = registry<Swapchain>().find(info.oldSwapchain)) {
        old->ring.retired = true;
    }
    surface.require_alive();

    const VkSurfaceCapabilitiesKHR limits = surface.capabilities();
    require(
        info.minImageCount >= limits.minImageCount && info.minImageCount <= limits.maxImageCount,
        "VUID-VkSwapchainCreateInfoKHR-minImageCount-01272", "the image count is out of range");
    require(surface.drm_format(info.imageFormat) != 0,
            "VUID-VkSwapchainCreateInfoKHR-imageFormat-01273", "the surface lacks the format");
    require(from_vulkan(info.imageExtent) == surface.extent,
            "VUID-VkSwapchainCreateInfoKHR-imageExtent-01274", "the extent is not the surface's");
    require(from_vulkan(info.preTransform) && (limits.supportedTransforms & info.preTransform) != 0,
            "VUID-VkSwapchainCreateInfoKHR-preTransform-01279", "the plane cannot rotate so");

    std::deque<PresentQueue>& present_queues = surface.engine->present_queues();
    const bool taken = std::any_of(present_queues.begin(), present_queues.end(),
                                   [&](const PresentQueue& present_queue) {
                                       return present_queue.has_swapchain_on(surface.plane);
                                   });
    if (taken || !surface.engine->description().in_control) {
        throw VulkanError(VK_ERROR_NATIVE_WINDOW_IN_USE_KHR, "claiming a plane");
    }

    // By index, because a hotplug may add pipes while this waits.
    for (size_t other = 0; other < present_queues.size(); ++other) {
        if (other != surface.present_queue->index()) {
            present_queues[other].vacate(lock, surface.plane);
        }
    }
}

Swapchain::Swapchain(Device& device, const Surface& surface, const VkSwapchainCreateInfoKHR& info,
                     std::shared_ptr<ImageSet> images)
    : ring(images->size()),
      surface_(surface),
      pre_transform_(from_vulkan(info.preTransform).value()),
      images_(std::move(images)),
      copies_(images_->size() + 1),
      copy_history_(surface.extent, copies_.size()) {
    const uint32_t pixel_size = info.imageFormat == VK_FORMAT_R5G6B5_UNORM_PACK16 ? 2 : 4;
    for (uint32_t image = 0; image < images_->size(); ++image) {
        transfers_.emplace_back(device, *images_, image, surface.extent, pixel_size);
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

VkResult Swapchain::status() const {
    if (surface_.lost()) {
        return VK_ERROR_SURFACE_LOST_KHR;
    }
    return ring.out_of_date ? VK_ERROR_OUT_OF_DATE_KHR : VK_SUCCESS;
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
        .swapchain = this,
        .image = request.image,
        .image_shown = request.image,
        .state = {.plane = surface_.plane,
                  .buffer = (*images_)[request.image].buffer,
                  .placement = placement_of(request.display),
                  .damage = damage_of(request.region),
                  .persistent = persistent},
        .id = request.id,
    };
    if (status() != VK_SUCCESS) {
        return present;
    }
    require(!persistent || surface_.present_queue->connector().keeps_picture,
            "VUID-VkDisplayPresentInfoKHR-persistentContent-01259",
            "the display does not report persistentContent");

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

scanout::Placement Swapchain::placement_of(const VkDisplayPresentInfoKHR* display) const {
    const Rect image = whole(surface_.extent);
    const Rect screen = whole(surface_.mode.size);
    const scanout::Placement placement{
        .src = display != nullptr ? from_vulkan(display->srcRect) : image,
        .dst = display != nullptr ? from_vulkan(display->dstRect) : screen,
        .rotation = surface_.transform - pre_transform_,
        .blend = surface_.blend,
        .alpha = surface_.alpha,
    };
    require(!placement.src.empty() && image.contains(placement.src),
            "VUID-VkDisplayPresentInfoKHR-srcRect-01257", "srcRect is not inside the image");
    require(!placement.dst.empty() && screen.contains(placement.dst),
            "VUID-VkDisplayPresentInfoKHR-dstRect-01258", "dstRect is not inside the mode");
    return placement;
}

// Present regions are given before the application's preTransform, and so must be turned by it.
Region Swapchain::damage_of(const VkPresentRegionKHR* region) const {
    if (region == nullptr || region->rectangleCount == 0 || region->pRectangles == nullptr) {
        return whole(surface_.extent);
    }
    const Extent unturned = rotate(surface_.extent, pre_transform_);
    std::vector<Rect> rects;
    for (const VkRectLayerKHR& given : std::span(region->pRectangles, region->rectangleCount)) {
        const Rect rect = from_vulkan(VkRect2D{given.offset, given.extent});
        require(rect.width >= 0 && rect.height >= 0 && whole(unturned).contains(rect),
                "VUID-VkRectLayerKHR-offset-04864", "a present region is not inside the image");
        require(given.layer == 0, "VUID-VkRectLayerKHR-layer-01262", "the image has one layer");
        rects.push_back(rotate(rect, unturned, pre_transform_));
    }
    return Region(rects);
}

void Swapchain::choose_buffer(Present& present) {
    has_presented_ = true;
    const Present* const last = surface_.present_queue->last_present_on(surface_.plane);
    if (present.state.damage.empty() && last != nullptr && last->swapchain == this) {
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
    present.to_copy = copy_history_.stale_in(target);
    copy_history_.mark_current(target);
}

}  // namespace vitrine::layer
