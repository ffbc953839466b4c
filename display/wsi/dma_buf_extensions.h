#pragma once

#include <vulkan/vulkan_core.h>

#include <array>

namespace vitrine {

// What a Vulkan 1.1 device needs to share images with a display or a decoder.
inline constexpr std::array dma_buf_extensions{
    VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME,   VK_EXT_EXTERNAL_MEMORY_DMA_BUF_EXTENSION_NAME,
    VK_KHR_IMAGE_FORMAT_LIST_EXTENSION_NAME,    VK_EXT_IMAGE_DRM_FORMAT_MODIFIER_EXTENSION_NAME,
    VK_EXT_QUEUE_FAMILY_FOREIGN_EXTENSION_NAME,
};

}  // namespace vitrine
