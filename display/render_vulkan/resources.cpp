#include "display/render_vulkan/resources.h"

#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

constexpr uint64_t longest_gpu_wait_ns = 60'000'000'000;

Memory allocate(const Gpu& gpu, const VkMemoryRequirements& needs, VkMemoryPropertyFlags required,
                VkMemoryPropertyFlags preferred) {
    return {gpu.device,
            vkAllocateMemory,
            {
                .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                .allocationSize = needs.size,
                .memoryTypeIndex =
                    choose_memory_type(gpu.memory, needs.memoryTypeBits, required, preferred),
            },
            "vkAllocateMemory"};
}

}  // namespace

HostBuffer::HostBuffer(const Gpu& gpu, size_t size, VkBufferUsageFlags usage)
    : handle(gpu.device, vkCreateBuffer,
             {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage},
             "vkCreateBuffer") {
    VkMemoryRequirements needs{};
    vkGetBufferMemoryRequirements(gpu.device, handle.get(), &needs);
    const bool read_back = (usage & VK_BUFFER_USAGE_TRANSFER_DST_BIT) != 0;
    memory = allocate(gpu, needs,
                      VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                      read_back ? VK_MEMORY_PROPERTY_HOST_CACHED_BIT : 0);
    check(vkBindBufferMemory(gpu.device, handle.get(), memory.get(), 0), "vkBindBufferMemory");

    void* mapped = nullptr;
    check(vkMapMemory(gpu.device, memory.get(), 0, VK_WHOLE_SIZE, 0, &mapped), "vkMapMemory");
    bytes = {static_cast<std::byte*>(mapped), size};
}

VkImageCreateInfo image_info(Extent size, VkFormat format, VkImageUsageFlags usage) {
    return {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = with_depth(size),
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = usage,
    };
}

DeviceImage::DeviceImage(const Gpu& gpu, Extent size, VkImageUsageFlags usage, VkFormat format)
    : handle(gpu.device, vkCreateImage, image_info(size, format, usage), "vkCreateImage") {
    VkMemoryRequirements needs{};
    vkGetImageMemoryRequirements(gpu.device, handle.get(), &needs);
    memory = allocate(gpu, needs, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    check(vkBindImageMemory(gpu.device, handle.get(), memory.get(), 0), "vkBindImageMemory");
}

ImageView make_view(const Gpu& gpu, VkImage image, VkFormat format, VkComponentSwizzle red) {
    return {gpu.device,
            vkCreateImageView,
            {
                .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                .image = image,
                .viewType = VK_IMAGE_VIEW_TYPE_2D,
                .format = format,
                .components = {.r = red},
                .subresourceRange = whole_colour_image,
            },
            "vkCreateImageView"};
}

Fence make_fence(const Gpu& gpu) {
    return {gpu.device, vkCreateFence, {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO}, "vkCreateFence"};
}

Semaphore make_semaphore(const Gpu& gpu) {
    return {gpu.device,
            vkCreateSemaphore,
            {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO},
            "vkCreateSemaphore"};
}

void consume(const Gpu& gpu, const Fence& fence) {
    const VkResult result =
        vkWaitForFences(gpu.device, 1, &fence.get(), VK_TRUE, longest_gpu_wait_ns);
    check(result == VK_TIMEOUT ? VK_ERROR_DEVICE_LOST : result, "waiting for the GPU");
    check(vkResetFences(gpu.device, 1, &fence.get()), "vkResetFences");
}

void change_layout(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to) {
    const VkImageMemoryBarrier barrier{
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = whole_colour_image,
    };
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 1,
                         &barrier);
}

void fill_image(VkCommandBuffer commands, VkImage image, Extent size, const PixelRows& source) {
    constexpr VkImageLayout writable = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    const VkBufferImageCopy copy{
        .bufferOffset = source.offset,
        .bufferRowLength = static_cast<uint32_t>(source.row_length),
        .imageSubresource = colour_layer,
        .imageExtent = with_depth(size),
    };
    change_layout(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, writable);
    vkCmdCopyBufferToImage(commands, source.buffer, image, writable, 1, &copy);
    change_layout(commands, image, writable, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
}

Submission::Submission(const Gpu& gpu)
    : gpu_(gpu),
      pool_(gpu.device, vkCreateCommandPool,
            {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
             .queueFamilyIndex = gpu.group.queue_family},
            "vkCreateCommandPool"),
      done_(make_fence(gpu)) {
    const VkCommandBufferAllocateInfo one{
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = pool_.get(),
        .commandBufferCount = 1,
    };
    check(vkAllocateCommandBuffers(gpu.device, &one, &commands_), "vkAllocateCommandBuffers");
}

Submission::~Submission() {
    if (in_flight_) {
        vkWaitForFences(gpu_.device, 1, &done_.get(), VK_TRUE, longest_gpu_wait_ns);
    }
}

VkCommandBuffer Submission::begin() {
    wait();
    check(vkResetCommandPool(gpu_.device, pool_.get(), 0), "vkResetCommandPool");
    const VkCommandBufferBeginInfo info{
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    check(vkBeginCommandBuffer(commands_, &info), "vkBeginCommandBuffer");
    return commands_;
}

void Submission::submit(std::span<const VkSemaphore> signals) {
    check(vkEndCommandBuffer(commands_), "vkEndCommandBuffer");
    const VkSubmitInfo work{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .commandBufferCount = 1,
        .pCommandBuffers = &commands_,
        .signalSemaphoreCount = static_cast<uint32_t>(signals.size()),
        .pSignalSemaphores = signals.data(),
    };
    check(vkQueueSubmit(gpu_.queue, 1, &work, done_.get()), "vkQueueSubmit");
    in_flight_ = true;
}

void Submission::wait() {
    if (std::exchange(in_flight_, false)) {
        consume(gpu_, done_);
    }
}

}  // namespace vitrine::vulkan
