#include "tests/layer/held_clear.h"

namespace vitrine::test {

HeldClear::HeldClear(const Client& client, const Chain& chain, VkClearColorValue colour)
    : device_(client.device) {
    const VkEventCreateInfo event{VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
    check(vkCreateEvent(device_, &event, nullptr, &gate_), "vkCreateEvent");
    const VkSemaphoreCreateInfo semaphore{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    check(vkCreateSemaphore(device_, &semaphore, nullptr, &done_), "vkCreateSemaphore");
    const VkCommandPoolCreateInfo pool{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    check(vkCreateCommandPool(device_, &pool, nullptr, &pool_), "vkCreateCommandPool");

    const VkCommandBufferAllocateInfo one{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                          .commandPool = pool_,
                                          .commandBufferCount = 1};
    VkCommandBuffer commands = VK_NULL_HANDLE;
    check(vkAllocateCommandBuffers(device_, &one, &commands), "vkAllocateCommandBuffers");
    record(commands, chain.images.at(chain.acquired), colour);

    const VkSubmitInfo work{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .commandBufferCount = 1,
                            .pCommandBuffers = &commands,
                            .signalSemaphoreCount = 1,
                            .pSignalSemaphores = &done_};
    check(vkQueueSubmit(client.queue, 1, &work, VK_NULL_HANDLE), "vkQueueSubmit");
}

HeldClear::~HeldClear() {
    vkDeviceWaitIdle(device_);
    vkDestroyCommandPool(device_, pool_, nullptr);
    vkDestroySemaphore(device_, done_, nullptr);
    vkDestroyEvent(device_, gate_, nullptr);
}

void HeldClear::record(VkCommandBuffer commands, VkImage image, VkClearColorValue colour) const {
    const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    vkBeginCommandBuffer(commands, &begin);
    vkCmdWaitEvents(commands, 1, &gate_, VK_PIPELINE_STAGE_HOST_BIT,
                    VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, nullptr, 0, nullptr, 0, nullptr);

    constexpr VkImageLayout writable = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    move_image(commands, image, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, writable);
    vkCmdClearColorImage(commands, image, writable, &colour, 1, &whole_colour_image);
    move_image(commands, image, writable, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    vkEndCommandBuffer(commands);
}

}  // namespace vitrine::test
