#pragma once

#include <vulkan/vulkan_core.h>

#include <vector>

namespace vitrine {

// How a device can share images with a display or a decoder.
struct DmaBufSupport {
    // The extensions to enable. It is empty if the device cannot import dma-bufs.
    std::vector<const char*> extensions;

    // The queue family that owns an image while the display or the decoder uses it.
    uint32_t outside_family = VK_QUEUE_FAMILY_EXTERNAL;

    explicit operator bool() const { return !extensions.empty(); }
};

// `api_version` and `offered` are those of the physical device.
[[nodiscard]] DmaBufSupport dma_buf_support(uint32_t api_version,
                                            const std::vector<VkExtensionProperties>& offered);

}  // namespace vitrine
