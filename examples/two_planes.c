// A Vulkan client that knows nothing of Vitrine. It fills the screen with blue, then slides an
// orange square across it on a second plane, without painting either again. docs/layer.md says how
// to run it. To stay short it has fixed limits, and stops at the first error.

#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

#define CHECK(call) check((call), #call)

enum { most_items = 8, square_side = 200, steps = 60 };

typedef struct {
    VkSurfaceKHR surface;
    VkSwapchainKHR swapchain;
    VkImage images[most_items];
    VkBool32 painted[most_items];
    VkClearColorValue colour;
    VkExtent2D size;
    uint32_t acquired;
} Plane;

static VkInstance instance;
static VkPhysicalDevice gpu;
static VkDevice device;
static VkQueue queue;
static VkCommandPool pool;
static VkFence fence;

static void check(VkResult result, const char* call) {
    if (result < 0) {
        fprintf(stderr, "%s failed with %d\n", call, result);
        exit(1);
    }
}

static void open_device(void) {
    const char* instance_extensions[] = {"VK_KHR_surface", "VK_KHR_display"};
    const VkInstanceCreateInfo instance_info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .enabledExtensionCount = 2,
        .ppEnabledExtensionNames = instance_extensions,
    };
    CHECK(vkCreateInstance(&instance_info, NULL, &instance));
    uint32_t count = 1;
    CHECK(vkEnumeratePhysicalDevices(instance, &count, &gpu));

    const char* extensions[] = {"VK_KHR_swapchain", "VK_KHR_display_swapchain",
                                "VK_KHR_incremental_present"};
    const VkDeviceQueueCreateInfo queue_info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &(float){1},
    };
    const VkDeviceCreateInfo device_info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue_info,
        .enabledExtensionCount = 3,
        .ppEnabledExtensionNames = extensions,
    };
    CHECK(vkCreateDevice(gpu, &device_info, NULL, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);

    const VkCommandPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    const VkFenceCreateInfo fence_info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    CHECK(vkCreateCommandPool(device, &pool_info, NULL, &pool));
    CHECK(vkCreateFence(device, &fence_info, NULL, &fence));
}

static void open_plane(Plane* plane, VkDisplayModeKHR mode, uint32_t index, uint32_t stack_index) {
    const VkDisplaySurfaceCreateInfoKHR surface_info = {
        .sType = VK_STRUCTURE_TYPE_DISPLAY_SURFACE_CREATE_INFO_KHR,
        .displayMode = mode,
        .planeIndex = index,
        .planeStackIndex = stack_index,
        .transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .alphaMode = VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
        .imageExtent = plane->size,
    };
    VkDisplayPlaneCapabilitiesKHR abilities;
    CHECK(vkGetDisplayPlaneCapabilitiesKHR(gpu, mode, index, &abilities));
    CHECK(vkCreateDisplayPlaneSurfaceKHR(instance, &surface_info, NULL, &plane->surface));

    const VkSwapchainCreateInfoKHR swapchain_info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = plane->surface,
        .minImageCount = 2,
        .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
        .imageExtent = plane->size,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
    };
    CHECK(vkCreateSwapchainKHR(device, &swapchain_info, NULL, &plane->swapchain));
    uint32_t count = 0;
    CHECK(vkGetSwapchainImagesKHR(device, plane->swapchain, &count, NULL));
    count = count < most_items ? count : most_items;
    CHECK(vkGetSwapchainImagesKHR(device, plane->swapchain, &count, plane->images));
}

static void paint(VkImage image, VkClearColorValue colour) {
    const VkCommandBufferAllocateInfo one = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = pool,
        .commandBufferCount = 1,
    };
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    VkCommandBuffer commands = NULL;
    CHECK(vkAllocateCommandBuffers(device, &one, &commands));
    CHECK(vkBeginCommandBuffer(commands, &begin));

    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
        .image = image,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1},
    };
    vkCmdPipelineBarrier(commands, stage, stage, 0, 0, NULL, 0, NULL, 1, &barrier);
    vkCmdClearColorImage(commands, image, barrier.newLayout, &colour, 1, &barrier.subresourceRange);
    barrier.oldLayout = barrier.newLayout;
    barrier.newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
    vkCmdPipelineBarrier(commands, stage, stage, 0, 0, NULL, 0, NULL, 1, &barrier);
    CHECK(vkEndCommandBuffer(commands));

    const VkSubmitInfo work = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                               .commandBufferCount = 1,
                               .pCommandBuffers = &commands};
    CHECK(vkQueueSubmit(queue, 1, &work, VK_NULL_HANDLE));
    CHECK(vkQueueWaitIdle(queue));
}

static void acquire(Plane* plane) {
    CHECK(vkAcquireNextImageKHR(device, plane->swapchain, UINT64_MAX, VK_NULL_HANDLE, fence,
                                &plane->acquired));
    CHECK(vkWaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX));
    CHECK(vkResetFences(device, 1, &fence));
    if (!plane->painted[plane->acquired]) {
        paint(plane->images[plane->acquired], plane->colour);
        plane->painted[plane->acquired] = VK_TRUE;
    }
}

// One empty rectangle says that no pixel has changed since the last present.
static void present(const Plane* plane, VkOffset2D at) {
    const VkPresentRegionKHR nothing = {1, &(VkRectLayerKHR){.layer = 0}};
    const VkPresentRegionsKHR regions = {VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR, NULL, 1, &nothing};
    const VkDisplayPresentInfoKHR placement = {
        .sType = VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR,
        .pNext = &regions,
        .srcRect = {{0, 0}, plane->size},
        .dstRect = {at, plane->size},
    };
    const VkPresentInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .pNext = &placement,
        .swapchainCount = 1,
        .pSwapchains = &plane->swapchain,
        .pImageIndices = &plane->acquired,
    };
    CHECK(vkQueuePresentKHR(queue, &info));
}

int main(void) {
    open_device();
    VkDisplayPropertiesKHR display;
    VkDisplayModePropertiesKHR mode;
    VkDisplayPlanePropertiesKHR planes[2];
    uint32_t displays = 1;
    uint32_t plane_count = 2;
    CHECK(vkGetPhysicalDeviceDisplayPropertiesKHR(gpu, &displays, &display));
    CHECK(vkGetPhysicalDeviceDisplayPlanePropertiesKHR(gpu, &plane_count, planes));
    if (displays == 0 || plane_count < 2) {
        fprintf(stderr, "this needs a display with two planes; try VITRINE_PANEL=virtual\n");
        return 1;
    }
    CHECK(vkGetDisplayModePropertiesKHR(gpu, display.display, &(uint32_t){1}, &mode));

    Plane sky = {.colour = {{0, 0.2F, 0.4F, 1}}, .size = mode.parameters.visibleRegion};
    Plane square = {.colour = {{1, 0.6F, 0, 1}}, .size = {square_side, square_side}};
    open_plane(&sky, mode.displayMode, 0, planes[0].currentStackIndex);
    open_plane(&square, mode.displayMode, 1, planes[1].currentStackIndex);

    // Acquire all, then present all, and they reach the screen in one commit.
    acquire(&sky);
    acquire(&square);
    present(&sky, (VkOffset2D){0, 0});
    present(&square, (VkOffset2D){0, square_side});
    for (uint32_t step = 1; step <= steps; ++step) {
        acquire(&square);
        present(&square, (VkOffset2D){(int32_t)((sky.size.width - square_side) * step / steps),
                                      square_side});
    }

    CHECK(vkDeviceWaitIdle(device));
    vkDestroySwapchainKHR(device, square.swapchain, NULL);
    vkDestroySwapchainKHR(device, sky.swapchain, NULL);
    vkDestroySurfaceKHR(instance, square.surface, NULL);
    vkDestroySurfaceKHR(instance, sky.surface, NULL);
    vkDestroyFence(device, fence, NULL);
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
    return 0;
}
