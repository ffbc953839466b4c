#include "display/render_vulkan/dma_buf.h"

#include <fcntl.h>

#include <algorithm>

#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

constexpr uint64_t linear_modifier = 0;
constexpr auto dma_buf_handle = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;

bool can_filter(const Gpu& gpu, VkFormat format) {
    std::array<VkDrmFormatModifierPropertiesEXT, 64> offered{};
    VkDrmFormatModifierPropertiesListEXT list{
        VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT, nullptr, offered.size(),
        offered.data()};
    VkFormatProperties2 properties{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &list};
    vkGetPhysicalDeviceFormatProperties2(gpu.physical(), format, &properties);
    return std::any_of(offered.begin(), offered.end(), [](const auto& one) {
        return one.drmFormatModifier == linear_modifier &&
               (one.drmFormatModifierTilingFeatures &
                VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT) != 0;
    });
}

bool can_import(const Gpu& gpu, VkFormat format) {
    const VkPhysicalDeviceImageDrmFormatModifierInfoEXT modifier{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT,
        .drmFormatModifier = linear_modifier,
    };
    const VkPhysicalDeviceExternalImageFormatInfo external{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO, &modifier, dma_buf_handle};
    const VkPhysicalDeviceImageFormatInfo2 question{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
        .pNext = &external,
        .format = format,
        .type = VK_IMAGE_TYPE_2D,
        .tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT,
    };
    VkExternalImageFormatProperties memory{VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 answer{VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2, &memory};
    return gpu.dma_buf && can_filter(gpu, format) &&
           vkGetPhysicalDeviceImageFormatProperties2(gpu.physical(), &question, &answer) ==
               VK_SUCCESS &&
           (memory.externalMemoryProperties.externalMemoryFeatures &
            VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT) != 0;
}

ImageHandle make_linear_image(const Gpu& gpu, const ImageBuffer::Plane& plane, Extent size,
                              VkFormat format) {
    const VkSubresourceLayout rows{.offset = plane.offset,
                                   .rowPitch = static_cast<VkDeviceSize>(plane.stride)};
    const VkImageDrmFormatModifierExplicitCreateInfoEXT modifier{
        .sType = VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT,
        .drmFormatModifier = linear_modifier,
        .drmFormatModifierPlaneCount = 1,
        .pPlaneLayouts = &rows,
    };
    const VkExternalMemoryImageCreateInfo external{
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, &modifier, dma_buf_handle};
    VkImageCreateInfo info = image_info(size, format, VK_IMAGE_USAGE_SAMPLED_BIT);
    info.pNext = &external;
    info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    return {gpu.device, vkCreateImage, info, "describing a decoder's buffer"};
}

bool can_import_copy_source(const Gpu& gpu) {
    if (!gpu.dma_buf) {
        return false;
    }
    const VkPhysicalDeviceExternalBufferInfo question{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
        .handleType = dma_buf_handle,
    };
    VkExternalBufferProperties answer{VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
    vkGetPhysicalDeviceExternalBufferProperties(gpu.physical(), &question, &answer);
    return (answer.externalMemoryProperties.externalMemoryFeatures &
            VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT) != 0;
}

// Where the last sample of a plane ends in its dma-buf.
VkDeviceSize end_of_plane(const ImageBuffer& frame, size_t plane) {
    const Extent size = frame.size_of(plane);
    return frame.planes[plane].offset +
           static_cast<VkDeviceSize>(frame.planes[plane].stride) * (size.height - 1) +
           static_cast<VkDeviceSize>(frame.bytes_per_sample(plane)) * size.width;
}

// `dedicated` names the image or the buffer whose `needs` these are.
Memory import_memory(const Gpu& gpu, const VkMemoryDedicatedAllocateInfo& dedicated,
                     const VkMemoryRequirements& needs, int dma_buf) {
    UniqueFd fd(fcntl(dma_buf, F_DUPFD_CLOEXEC, 0));
    VkMemoryFdPropertiesKHR properties{VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR};
    check(fd ? gpu.memory_fd_properties(gpu.device, dma_buf_handle, fd.get(), &properties)
             : VK_ERROR_TOO_MANY_OBJECTS,
          "importing a decoder's buffer");

    const VkImportMemoryFdInfoKHR import{VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, &dedicated,
                                         dma_buf_handle, fd.get()};
    Memory memory(gpu.device, vkAllocateMemory,
                  {
                      .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                      .pNext = &import,
                      .allocationSize = needs.size,
                      .memoryTypeIndex = choose_memory_type(
                          gpu.memory, needs.memoryTypeBits & properties.memoryTypeBits, 0, 0),
                  },
                  "importing a decoder's buffer");
    fd.release();  // the driver has taken it
    return memory;
}

}  // namespace

DeviceImage import_plane(const Gpu& gpu, const ImageBuffer::Plane& plane, Extent size,
                         VkFormat format) {
    if (!can_import(gpu, format)) {
        throw VulkanError(VK_ERROR_FORMAT_NOT_SUPPORTED, "importing a decoder's buffer");
    }
    DeviceImage image;
    image.handle = make_linear_image(gpu, plane, size, format);
    VkMemoryRequirements needs{};
    vkGetImageMemoryRequirements(gpu.device, image.handle.get(), &needs);
    image.memory = import_memory(
        gpu,
        {.sType = VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, .image = image.handle.get()},
        needs, plane.dma_buf);
    check(vkBindImageMemory(gpu.device, image.handle.get(), image.memory.get(), 0),
          "vkBindImageMemory");
    return image;
}

// A V4L2 decoder hands a buffer out only when it is complete, so there is no fence to wait for.
void acquire_imported(const Gpu& gpu, VkCommandBuffer commands, VkImage image) {
    const VkImageMemoryBarrier barrier{
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_SHADER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_GENERAL,
        .newLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
        .srcQueueFamilyIndex = gpu.dma_buf.outside_family,
        .dstQueueFamilyIndex = gpu.group.queue_family,
        .image = image,
        .subresourceRange = whole_colour_image,
    };
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                         VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, 0, 0, nullptr, 0, nullptr, 1,
                         &barrier);
}

// Planes that share a dma-buf share one import, because v3dv keeps the size of a buffer's first.
ImportedFrame::ImportedFrame(const Gpu& gpu, const ImageBuffer& frame) {
    constexpr const char* action = "importing a decoder's buffer";
    std::map<int, VkDeviceSize> sizes;
    bool in_whole_samples = true;
    for (size_t index = 0; index < frame.plane_count(); ++index) {
        const ImageBuffer::Plane& plane = frame.planes[index];
        sizes[plane.dma_buf] = std::max(sizes[plane.dma_buf], end_of_plane(frame, index));
        in_whole_samples = in_whole_samples && plane.stride % frame.bytes_per_sample(index) == 0 &&
                           plane.offset % frame.bytes_per_sample(index) == 0;
    }
    if (!in_whole_samples || !can_import_copy_source(gpu)) {
        throw VulkanError(VK_ERROR_FORMAT_NOT_SUPPORTED, action);
    }

    const VkExternalMemoryBufferCreateInfo external{
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, nullptr, dma_buf_handle};
    for (const auto& [dma_buf, size] : sizes) {
        Source& source = sources_[dma_buf];
        source.buffer = BufferHandle(gpu.device, vkCreateBuffer,
                                     {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                      .pNext = &external,
                                      .size = size,
                                      .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT},
                                     action);
        VkBuffer buffer = source.buffer.get();
        VkMemoryRequirements needs{};
        vkGetBufferMemoryRequirements(gpu.device, buffer, &needs);
        source.memory = import_memory(
            gpu, {.sType = VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, .buffer = buffer},
            needs, dma_buf);
        check(vkBindBufferMemory(gpu.device, buffer, source.memory.get(), 0), action);
    }
}

void ImportedFrame::record_copies(const Gpu& gpu, VkCommandBuffer commands,
                                  const ImageBuffer& frame,
                                  std::span<const DeviceImage> planes) const {
    for (const auto& [dma_buf, source] : sources_) {
        const VkBufferMemoryBarrier from_decoder{
            .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER,
            .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
            .srcQueueFamilyIndex = gpu.dma_buf.outside_family,
            .dstQueueFamilyIndex = gpu.group.queue_family,
            .buffer = source.buffer.get(),
            .size = VK_WHOLE_SIZE,
        };
        vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                             VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, nullptr, 1, &from_decoder, 0,
                             nullptr);
    }
    for (size_t index = 0; index < planes.size(); ++index) {
        const ImageBuffer::Plane& plane = frame.planes[index];
        fill_image(commands, planes[index].handle.get(), frame.size_of(index),
                   {.buffer = sources_.at(plane.dma_buf).buffer.get(),
                    .offset = plane.offset,
                    .row_length = plane.stride / frame.bytes_per_sample(index)});
    }
}

}  // namespace vitrine::vulkan
