#pragma once

#include "base/owned.h"
#include "display/render_vulkan/instance.h"
#include "display/wsi/dma_buf_support.h"
#include "display/wsi/vitrine_display.h"

namespace vitrine::vulkan {

// Our layer's own commands. All are null where the runtime acts as a client of any driver.
struct LayerCommands {
    PFN_vkGetDisplayEngineDetailsVITRINE engine_details = nullptr;
    PFN_vkGetDisplayDetailsVITRINE display_details = nullptr;
    PFN_vkGetDisplayPanelVITRINE display_panel = nullptr;
    PFN_vkGetDisplayPlaneScalingVITRINE plane_scaling = nullptr;
    PFN_vkSetDisplayGammaScaleVITRINE set_gamma_scale = nullptr;
    PFN_vkGetDisplayAreaBudgetVITRINE area_budget = nullptr;
    PFN_vkGetDisplayPeakMemoryVITRINE peak_memory = nullptr;
    PFN_vkDeferDisplayImageMemoryVITRINE defer_image_memory = nullptr;
    PFN_vkSetDisplayPlaneAlphaVITRINE set_plane_alpha = nullptr;
    PFN_vkReadDisplayEventsVITRINE read_events = nullptr;
    PFN_vkGetDisplayPlaneBufferFormatsVITRINE buffer_formats = nullptr;
    PFN_vkCreateDisplayBufferChainVITRINE create_buffer_chain = nullptr;
    PFN_vkDestroyDisplayBufferChainVITRINE destroy_buffer_chain = nullptr;
    PFN_vkGetDisplayBufferChainStatusVITRINE buffer_chain_status = nullptr;
    PFN_vkAcquireDisplayBufferChainVITRINE acquire_buffer_chain = nullptr;
    PFN_vkPresentDisplayBufferVITRINE present_buffer = nullptr;

    // This one is offered even then, so that a profile that stands in for a driver can be looked
    // at.
    PFN_vkReadDisplayPixelsVITRINE read_pixels = nullptr;

    explicit operator bool() const { return engine_details != nullptr; }
};

// An instance, a device with one queue, and the extensions that were found.
class Gpu : NonCopyable {
public:
    explicit Gpu(DisplayAccess access);
    ~Gpu();

    [[nodiscard]] VkPhysicalDevice physical() const { return group.members.front(); }
    [[nodiscard]] uint32_t all_devices_mask() const { return (1U << group.members.size()) - 1; }

    const Instance instance;
    const DeviceGroup group;
    VkPhysicalDeviceProperties properties{};
    VkPhysicalDeviceMemoryProperties memory{};
    VkDevice device = VK_NULL_HANDLE;
    VkQueue queue = VK_NULL_HANDLE;

    bool has_display_swapchain = false;
    bool has_incremental_present = false;
    bool has_device_groups = false;
    PFN_vkDisplayPowerControlEXT set_display_power = nullptr;
    DmaBufSupport dma_buf;
    PFN_vkGetMemoryFdPropertiesKHR memory_fd_properties = nullptr;  // null without `dma_buf`
    LayerCommands layer;
};

}  // namespace vitrine::vulkan
