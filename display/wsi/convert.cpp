#include "display/wsi/convert.h"

#include "display/wsi/result.h"

namespace vitrine {

VkExtent2D to_vulkan(Extent extent) {
    return {static_cast<uint32_t>(extent.width), static_cast<uint32_t>(extent.height)};
}

VkRect2D to_vulkan(const Rect& rect) {
    return {{rect.x, rect.y}, to_vulkan(rect.extent())};
}

VkSurfaceTransformFlagBitsKHR to_vulkan(Rotation rotation) {
    return static_cast<VkSurfaceTransformFlagBitsKHR>(VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                                                      << static_cast<int>(rotation));
}

Extent from_vulkan(VkExtent2D extent) {
    return {static_cast<int>(extent.width), static_cast<int>(extent.height)};
}

Rect from_vulkan(const VkRect2D& rect) {
    const Extent extent = from_vulkan(rect.extent);
    return {rect.offset.x, rect.offset.y, extent.width, extent.height};
}

Mode from_vulkan(const VkDisplayModeParametersKHR& mode) {
    return {from_vulkan(mode.visibleRegion), static_cast<int>(mode.refreshRate)};
}

std::optional<Rotation> from_vulkan(VkSurfaceTransformFlagBitsKHR transform) {
    for (const Rotation rotation : all_rotations) {
        if (to_vulkan(rotation) == transform) {
            return rotation;
        }
    }
    return std::nullopt;
}

VkDisplayBufferFormatVITRINE to_vulkan(const BufferFormat& format) {
    return {format.layout.fourcc, format.layout.modifier,
            static_cast<VkDisplayColorEncodingVITRINE>(format.colours.encoding),
            format.colours.full_range ? VK_TRUE : VK_FALSE};
}

BufferFormat from_vulkan(const VkDisplayBufferFormatVITRINE& format) {
    return {{format.drmFormat, format.drmModifier},
            {static_cast<ColourEncoding>(format.encoding), format.fullRange != VK_FALSE}};
}

VkExtent3D with_depth(Extent extent) {
    return {static_cast<uint32_t>(extent.width), static_cast<uint32_t>(extent.height), 1};
}

uint32_t choose_memory_type(const VkPhysicalDeviceMemoryProperties& memory, uint32_t allowed,
                            VkMemoryPropertyFlags required, VkMemoryPropertyFlags preferred) {
    for (const VkMemoryPropertyFlags wanted : {required | preferred, required}) {
        for (uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
            if (((allowed >> type) & 1) != 0 &&
                (memory.memoryTypes[type].propertyFlags & wanted) == wanted) {
                return type;
            }
        }
    }
    throw VulkanError(VK_ERROR_OUT_OF_DEVICE_MEMORY, "choosing a memory type");
}

}  // namespace vitrine
