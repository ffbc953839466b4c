#pragma once

#include <vulkan/vk_layer.h>

#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <vector>

#include "display/vk_layer/handles.h"
#include "display/vk_layer/presentation_engine.h"
#include "display/vk_layer/usage_rules.h"
#include "display/wsi/dma_buf_support.h"
#include "display/wsi/result.h"

// clang-format off
#define VITRINE_INSTANCE_COMMANDS(X) \
    X(DestroyInstance) X(EnumerateDeviceExtensionProperties) \
    X(GetPhysicalDeviceProperties) X(GetPhysicalDeviceMemoryProperties) \
    X(GetPhysicalDeviceQueueFamilyProperties) X(GetPhysicalDeviceFormatProperties) \
    X(GetPhysicalDeviceFormatProperties2KHR) X(GetPhysicalDeviceImageFormatProperties2KHR) \
    X(GetPhysicalDeviceExternalSemaphorePropertiesKHR) X(DestroySurfaceKHR) \
    X(GetPhysicalDeviceSurfaceSupportKHR) X(GetPhysicalDeviceSurfaceCapabilitiesKHR) \
    X(GetPhysicalDeviceSurfaceCapabilities2KHR) \
    X(GetPhysicalDeviceSurfaceFormatsKHR) X(GetPhysicalDeviceSurfaceFormats2KHR) \
    X(GetPhysicalDeviceSurfacePresentModesKHR) X(GetPhysicalDevicePresentRectanglesKHR) \
    X(SetDebugUtilsObjectNameEXT) X(SetDebugUtilsObjectTagEXT)

#define VITRINE_DEVICE_COMMANDS(X) \
    X(DestroyDevice) X(DeviceWaitIdle) X(GetDeviceQueue) X(QueueSubmit) X(QueueSubmit2) \
    X(QueueSubmit2KHR) X(QueueBindSparse) X(QueueWaitIdle) \
    X(CreateImage) X(DestroyImage) X(GetImageMemoryRequirements) X(GetImageSubresourceLayout) \
    X(BindImageMemory) X(BindImageMemory2) X(BindImageMemory2KHR) \
    X(CreateBuffer) X(DestroyBuffer) X(GetBufferMemoryRequirements) X(BindBufferMemory) \
    X(AllocateMemory) X(FreeMemory) X(MapMemory) X(InvalidateMappedMemoryRanges) \
    X(GetMemoryFdPropertiesKHR) X(GetMemoryHostPointerPropertiesEXT) \
    X(CreateCommandPool) X(DestroyCommandPool) X(AllocateCommandBuffers) \
    X(BeginCommandBuffer) X(EndCommandBuffer) X(CmdPipelineBarrier) X(CmdCopyImageToBuffer) \
    X(CreateFence) X(DestroyFence) X(ResetFences) X(WaitForFences) X(GetFenceStatus) \
    X(CreateSemaphore) X(DestroySemaphore) X(GetSemaphoreFdKHR) \
    X(CreateSwapchainKHR) X(DestroySwapchainKHR) X(GetSwapchainImagesKHR) \
    X(AcquireNextImageKHR) X(AcquireNextImage2KHR) X(QueuePresentKHR) X(WaitForPresentKHR) \
    X(GetDeviceGroupPresentCapabilitiesKHR) X(GetDeviceGroupSurfacePresentModesKHR) \
    X(SetHdrMetadataEXT)
// clang-format on

#define VITRINE_DECLARE_COMMAND(name) PFN_vk##name name = nullptr;

namespace vitrine::layer {

// The commands of the next layer, or of the driver.
struct NextInstance {
    NextInstance(PFN_vkGetInstanceProcAddr resolve, VkInstance instance);

    PFN_vkGetInstanceProcAddr GetInstanceProcAddr;
    VITRINE_INSTANCE_COMMANDS(VITRINE_DECLARE_COMMAND)
};

struct NextDevice {
    NextDevice(PFN_vkGetDeviceProcAddr resolve, VkDevice device);

    PFN_vkGetDeviceProcAddr GetDeviceProcAddr;
    VITRINE_DEVICE_COMMANDS(VITRINE_DECLARE_COMMAND)
};

struct Instance {
    VkInstance handle;
    NextInstance next;
    PFN_GetPhysicalDeviceProcAddr next_physical_device_proc_addr;

    // This is null without VK_KHR_display. The layer then intercepts only creation and destruction.
    std::shared_ptr<PresentationEngine> engine;
    std::unique_ptr<UsageRules> rules;

    // A surface is made without naming a GPU, so its size is held to the largest limit among the
    // GPUs that were asked for display modes. The engine's lock guards this.
    int max_image_side = 0;

    [[nodiscard]] int max_image_side_of(VkPhysicalDevice physical) const;
};

// What the driver offers for sharing images with a display.
struct SharingSupport {
    DmaBufSupport dma_buf;
    bool host_pointer = false;
    bool sync_fd = false;
};

struct Queue {
    VkQueue handle = VK_NULL_HANDLE;
    uint32_t family = 0;
    std::mutex mutex;  // an acquire submits to a queue that the application believes is idle
};

// A fence of VK_EXT_display_control. Call `happened` under the engine's lock.
struct EventFence {
    std::function<bool()> happened;
};

struct Device {
    VkDevice handle;
    NextDevice next;
    Instance& instance;
    VkPhysicalDevice physical;
    PFN_vkSetDeviceLoaderData set_loader_data;
    std::vector<std::string> extensions;  // those that the application enabled
    SharingSupport sharing;
    VkPhysicalDeviceMemoryProperties memory{};
    std::deque<Queue> queues;

    // The engine's lock guards these.
    bool defers_image_memory = false;
    std::map<uint32_t, float> next_plane_alphas;  // by plane, each for one present
    std::map<VkFence, EventFence> event_fences;
    std::set<VkFence> signalled_fences;  // the driver believes that these are unsignalled

    [[nodiscard]] PresentationEngine& engine() const { return *instance.engine; }
    [[nodiscard]] bool enabled(std::string_view extension) const;

    // Returns null for a protected queue, to which the layer never submits.
    [[nodiscard]] Queue* find_queue(VkQueue queue);
    [[nodiscard]] Lock lock_queue(VkQueue queue);

    // The best path that driver, display and settings allow. Call under the engine's lock.
    [[nodiscard]] BufferPath best_path() const;
};

// The loader starts every dispatchable object with a pointer that its whole family shares: an
// instance with its physical devices, a device with its queues.
[[nodiscard]] inline uint64_t family_of(const void* dispatchable) {
    return *static_cast<const uintptr_t*>(dispatchable);
}

[[nodiscard]] inline Instance& instance_of(const void* dispatchable) {
    return *registry<Instance>().find(family_of(dispatchable));
}

[[nodiscard]] inline Device& device_of(const void* dispatchable) {
    return *registry<Device>().find(family_of(dispatchable));
}

// Owns an object of the next layer's device.
template <class Handle, auto NextDevice::*destroy>
class Child {
public:
    explicit Child(const Device& device) : device_(&device) {}
    Child(Child&& other) noexcept
        : device_(other.device_), handle_(std::exchange(other.handle_, VK_NULL_HANDLE)) {}

    ~Child() {
        if (handle_ != VK_NULL_HANDLE) {
            (device_->next.*destroy)(device_->handle, handle_, nullptr);
        }
    }

    [[nodiscard]] const Handle& get() const { return handle_; }
    [[nodiscard]] Handle* receive() { return &handle_; }
    explicit operator bool() const { return handle_ != VK_NULL_HANDLE; }

private:
    const Device* device_;
    Handle handle_ = VK_NULL_HANDLE;
};

using ChildImage = Child<VkImage, &NextDevice::DestroyImage>;
using ChildBuffer = Child<VkBuffer, &NextDevice::DestroyBuffer>;
using ChildMemory = Child<VkDeviceMemory, &NextDevice::FreeMemory>;
using ChildFence = Child<VkFence, &NextDevice::DestroyFence>;
using ChildSemaphore = Child<VkSemaphore, &NextDevice::DestroySemaphore>;
using ChildCommandPool = Child<VkCommandPool, &NextDevice::DestroyCommandPool>;

}  // namespace vitrine::layer
