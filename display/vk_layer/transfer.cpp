#include "display/vk_layer/transfer.h"

#include <array>
#include <cstring>

#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

constexpr VkPipelineStageFlags all_stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;

VkImageMemoryBarrier layout_change(VkImage image, VkImageLayout from, VkImageLayout to) {
    return {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = whole_colour_image,
    };
}

void begin(const Device& device, VkCommandBuffer commands) {
    const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    check(device.next.BeginCommandBuffer(commands, &info), "vkBeginCommandBuffer");
}

}  // namespace

Transfer::Transfer(Device& device, const ImageSet& images, uint32_t index, Extent extent,
                   uint32_t pixel_size)
    : device_(device),
      images_(images),
      image_(images[index].image.get()),
      extent_(extent),
      pixel_size_(pixel_size),
      done_(device),
      exported_(device),
      staging_memory_(device),
      staging_(device) {
    const VkFenceCreateInfo info{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    check(device.next.CreateFence(device.handle, &info, nullptr, done_.receive()), "vkCreateFence");
}

Transfer::~Transfer() {
    // The application's own fence covered the last reclaim. An empty submission after it gives us
    // one.
    if (reclaiming_ && wait() &&
        device_.next.ResetFences(device_.handle, 1, &done_.get()) == VK_SUCCESS) {
        const std::scoped_lock lock(queue_->mutex);
        in_flight_ =
            device_.next.QueueSubmit(queue_->handle, 0, nullptr, done_.get()) == VK_SUCCESS;
    }
    std::ignore = wait();
}

UniqueFd Transfer::release(Queue& queue, std::span<const VkSemaphore> waits, const Region& region,
                           bool want_fence) {
    if (in_flight_) {
        check(wait() ? VK_SUCCESS : VK_ERROR_DEVICE_LOST, "waiting for the GPU");
        check(device_.next.ResetFences(device_.handle, 1, &done_.get()), "vkResetFences");
        in_flight_ = false;
    }

    VkCommandBuffer commands = commands_for(queue.family).release;
    const bool copying = images_.path() == BufferPath::copy;
    if (copying) {
        make_staging();
        record_copy(commands, region);
    }
    const bool exporting =
        want_fence && images_.path() == BufferPath::dma_buf && device_.sharing.sync_fd;
    if (exporting) {
        make_exportable_semaphore();
    }

    const std::vector<VkPipelineStageFlags> stages(waits.size(), all_stages);
    submit(queue,
           {
               .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
               .waitSemaphoreCount = static_cast<uint32_t>(waits.size()),
               .pWaitSemaphores = waits.data(),
               .pWaitDstStageMask = stages.data(),
               .commandBufferCount = 1,
               .pCommandBuffers = &commands,
               .signalSemaphoreCount = exporting ? 1U : 0U,
               .pSignalSemaphores = &exported_.get(),
           },
           done_.get());
    queue_ = &queue;
    in_flight_ = true;
    released_ = !copying;
    reclaiming_ = false;

    int fd = -1;
    const VkSemaphoreGetFdInfoKHR info{
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_GET_FD_INFO_KHR,
        .semaphore = exported_.get(),
        .handleType = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT,
    };
    if (exporting) {
        check(device_.next.GetSemaphoreFdKHR(device_.handle, &info, &fd), "vkGetSemaphoreFdKHR");
    }
    return UniqueFd(fd);
}

bool Transfer::wait() const {
    return !in_flight_ || device_.next.WaitForFences(device_.handle, 1, &done_.get(), VK_TRUE,
                                                     UINT64_MAX) == VK_SUCCESS;
}

void Transfer::copy_out(const Region& region, const scanout::Buffer& buffer) const {
    const VkMappedMemoryRange range{
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
        .memory = staging_memory_.get(),
        .size = VK_WHOLE_SIZE,
    };
    device_.next.InvalidateMappedMemoryRanges(device_.handle, 1, &range);

    const size_t pitch = buffer.layout().pitch();
    for (const Rect& rect : region.rects()) {
        for (int y = rect.y; y < rect.bottom(); ++y) {
            std::memcpy(&buffer.bytes()[y * pitch + size_t{pixel_size_} * rect.x],
                        static_cast<const std::byte*>(staged_) + staging_offset(rect.x, y),
                        size_t{pixel_size_} * rect.width);
        }
    }
}

// If there is nothing to take back, the layer signals the fence itself and the GPU sleeps on. It
// cannot if the fence may be exported, or if the GPU still works on a replaced mailbox present.
void Transfer::reclaim(VkSemaphore semaphore, VkFence fence) {
    const bool released = std::exchange(released_, false);
    if (!released && semaphore == VK_NULL_HANDLE &&
        (!in_flight_ || device_.next.GetFenceStatus(device_.handle, done_.get()) == VK_SUCCESS) &&
        !device_.enabled(VK_KHR_EXTERNAL_FENCE_FD_EXTENSION_NAME)) {
        const Lock lock = device_.engine().lock();
        device_.signalled_fences.insert(fence);
        return;
    }
    reclaiming_ = reclaiming_ || released;
    submit(queue_ != nullptr ? *queue_ : device_.queues.front(),
           {
               .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
               .commandBufferCount = released ? 1U : 0U,
               .pCommandBuffers = released ? &commands_.at(queue_->family).reclaim : nullptr,
               .signalSemaphoreCount = semaphore != VK_NULL_HANDLE ? 1U : 0U,
               .pSignalSemaphores = &semaphore,
           },
           fence);
}

Transfer::Commands& Transfer::commands_for(uint32_t family) {
    if (const auto found = commands_.find(family); found != commands_.end()) {
        return found->second;
    }
    Commands made{ChildCommandPool(device_)};
    const VkCommandPoolCreateInfo pool{
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
        .queueFamilyIndex = family,
    };
    check(device_.next.CreateCommandPool(device_.handle, &pool, nullptr, made.pool.receive()),
          "vkCreateCommandPool");

    const VkCommandBufferAllocateInfo one{
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = made.pool.get(),
        .commandBufferCount = 1,
    };
    for (VkCommandBuffer* commands : {&made.release, &made.reclaim}) {
        check(device_.next.AllocateCommandBuffers(device_.handle, &one, commands),
              "vkAllocateCommandBuffers");
        check(device_.set_loader_data(device_.handle, *commands), "vkSetDeviceLoaderData");
        if (images_.path() != BufferPath::copy) {
            record_ownership(*commands, family, commands == &made.release);
        }
    }
    return commands_.emplace(family, std::move(made)).first->second;
}

void Transfer::record_ownership(VkCommandBuffer commands, uint32_t family, bool releasing) const {
    VkImageMemoryBarrier barrier =
        layout_change(image_, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_IMAGE_LAYOUT_GENERAL);
    if (images_.path() == BufferPath::dma_buf) {
        barrier.srcQueueFamilyIndex = images_.concurrent() ? VK_QUEUE_FAMILY_IGNORED : family;
        barrier.dstQueueFamilyIndex = device_.sharing.dma_buf.outside_family;
    }
    if (releasing) {
        barrier.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
        barrier.dstAccessMask = VK_ACCESS_HOST_READ_BIT;
    } else {
        std::swap(barrier.oldLayout, barrier.newLayout);
        std::swap(barrier.srcQueueFamilyIndex, barrier.dstQueueFamilyIndex);
        barrier.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
    }

    begin(device_, commands);
    device_.next.CmdPipelineBarrier(commands, all_stages, all_stages | VK_PIPELINE_STAGE_HOST_BIT,
                                    0, 0, nullptr, 0, nullptr, 1, &barrier);
    check(device_.next.EndCommandBuffer(commands), "vkEndCommandBuffer");
}

void Transfer::record_copy(VkCommandBuffer commands, const Region& region) const {
    std::vector<VkBufferImageCopy> copies;
    for (const Rect& rect : region.rects()) {
        copies.push_back({
            .bufferOffset = staging_offset(rect.x, rect.y),
            .bufferRowLength = static_cast<uint32_t>(extent_.width),
            .imageSubresource = colour_layer,
            .imageOffset = {rect.x, rect.y, 0},
            .imageExtent = with_depth(rect.extent()),
        });
    }
    constexpr VkImageLayout readable = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    VkImageMemoryBarrier before = layout_change(image_, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, readable);
    before.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
    before.dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT;
    const VkImageMemoryBarrier after =
        layout_change(image_, readable, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    const VkMemoryBarrier to_host{
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_HOST_READ_BIT,
    };

    begin(device_, commands);
    if (!copies.empty()) {
        device_.next.CmdPipelineBarrier(commands, all_stages, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0,
                                        nullptr, 0, nullptr, 1, &before);
        device_.next.CmdCopyImageToBuffer(commands, image_, readable, staging_.get(), copies.size(),
                                          copies.data());
        device_.next.CmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                        all_stages | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host, 0,
                                        nullptr, 1, &after);
    }
    check(device_.next.EndCommandBuffer(commands), "vkEndCommandBuffer");
}

void Transfer::make_staging() {
    if (staged_ != nullptr) {
        return;
    }
    const VkBufferCreateInfo buffer{
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = staging_offset(0, extent_.height),
        .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    };
    check(device_.next.CreateBuffer(device_.handle, &buffer, nullptr, staging_.receive()),
          "vkCreateBuffer");

    VkMemoryRequirements needs{};
    device_.next.GetBufferMemoryRequirements(device_.handle, staging_.get(), &needs);
    const VkMemoryAllocateInfo memory{
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs.size,
        .memoryTypeIndex = choose_memory_type(device_.memory, needs.memoryTypeBits,
                                              VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
                                              VK_MEMORY_PROPERTY_HOST_CACHED_BIT),
    };
    check(device_.next.AllocateMemory(device_.handle, &memory, nullptr, staging_memory_.receive()),
          "vkAllocateMemory");
    check(device_.next.BindBufferMemory(device_.handle, staging_.get(), staging_memory_.get(), 0),
          "vkBindBufferMemory");
    check(device_.next.MapMemory(device_.handle, staging_memory_.get(), 0, VK_WHOLE_SIZE, 0,
                                 &staged_),
          "vkMapMemory");
}

void Transfer::make_exportable_semaphore() {
    const VkExportSemaphoreCreateInfo exportable{
        .sType = VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO,
        .handleTypes = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT,
    };
    const VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &exportable};
    if (!exported_) {
        check(device_.next.CreateSemaphore(device_.handle, &info, nullptr, exported_.receive()),
              "vkCreateSemaphore");
    }
}

void Transfer::submit(Queue& queue, const VkSubmitInfo& work, VkFence fence) const {
    const std::scoped_lock lock(queue.mutex);
    check(device_.next.QueueSubmit(queue.handle, 1, &work, fence), "vkQueueSubmit");
}

size_t Transfer::staging_offset(int x, int y) const {
    return (static_cast<size_t>(y) * extent_.width + x) * pixel_size_;
}

}  // namespace vitrine::layer
