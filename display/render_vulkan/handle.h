#pragma once

#include <vulkan/vulkan_core.h>

#include <utility>

#include "display/wsi/result.h"

namespace vitrine::vulkan {

// Owns a Vulkan object whose parent is a device or an instance.
template <class T, auto destroy, class Parent = VkDevice>
class Handle {
public:
    Handle() = default;

    template <class Info>
    Handle(Parent parent, VkResult (*create)(Parent, const Info*, const VkAllocationCallbacks*, T*),
           const std::type_identity_t<Info>& info, const char* action)
        : parent_(parent) {
        check(create(parent, &info, nullptr, &handle_), action);
    }

    Handle(Parent parent, T handle) : parent_(parent), handle_(handle) {}

    Handle(Handle&& other) noexcept
        : parent_(other.parent_), handle_(std::exchange(other.handle_, VK_NULL_HANDLE)) {}

    Handle& operator=(Handle&& other) noexcept {
        std::swap(parent_, other.parent_);
        std::swap(handle_, other.handle_);
        return *this;
    }

    ~Handle() {
        if (handle_ != VK_NULL_HANDLE) {
            destroy(parent_, handle_, nullptr);
        }
    }

    [[nodiscard]] const T& get() const { return handle_; }
    explicit operator bool() const { return handle_ != VK_NULL_HANDLE; }

private:
    Parent parent_ = VK_NULL_HANDLE;
    T handle_ = VK_NULL_HANDLE;
};

using BufferHandle = Handle<VkBuffer, vkDestroyBuffer>;
using CommandPool = Handle<VkCommandPool, vkDestroyCommandPool>;
using DescriptorPool = Handle<VkDescriptorPool, vkDestroyDescriptorPool>;
using DescriptorSetLayout = Handle<VkDescriptorSetLayout, vkDestroyDescriptorSetLayout>;
using Fence = Handle<VkFence, vkDestroyFence>;
using Framebuffer = Handle<VkFramebuffer, vkDestroyFramebuffer>;
using ImageHandle = Handle<VkImage, vkDestroyImage>;
using ImageView = Handle<VkImageView, vkDestroyImageView>;
using Memory = Handle<VkDeviceMemory, vkFreeMemory>;
using Pipeline = Handle<VkPipeline, vkDestroyPipeline>;
using PipelineLayout = Handle<VkPipelineLayout, vkDestroyPipelineLayout>;
using RenderPass = Handle<VkRenderPass, vkDestroyRenderPass>;
using Sampler = Handle<VkSampler, vkDestroySampler>;
using Semaphore = Handle<VkSemaphore, vkDestroySemaphore>;
using ShaderModule = Handle<VkShaderModule, vkDestroyShaderModule>;
using Surface = Handle<VkSurfaceKHR, vkDestroySurfaceKHR, VkInstance>;
using Swapchain = Handle<VkSwapchainKHR, vkDestroySwapchainKHR>;

}  // namespace vitrine::vulkan
