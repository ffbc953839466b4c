#include "tests/support/client.h"

#include <cstring>

#include "display/wsi/vitrine_display.h"

namespace vitrine::test {
namespace {

VkInstance make_instance(std::vector<const char*> extensions) {
    const char* const layer = VK_VITRINE_DISPLAY_LAYER_NAME;
    extensions.insert(extensions.end(),
                      {"VK_KHR_surface", "VK_KHR_display", "VK_KHR_get_display_properties2",
                       "VK_KHR_get_surface_capabilities2", "VK_EXT_display_surface_counter"});
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                        .apiVersion = VK_API_VERSION_1_1};
    const VkInstanceCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &application,
        .enabledLayerCount = 1,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    };
    VkInstance instance = VK_NULL_HANDLE;
    check(vkCreateInstance(&info, nullptr, &instance), "vkCreateInstance");
    return instance;
}

VkDevice make_device(VkPhysicalDevice physical) {
    const std::vector extensions{"VK_KHR_swapchain", "VK_KHR_display_swapchain",
                                 "VK_KHR_incremental_present", "VK_EXT_display_control"};
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{
        VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, 0, 1, &priority};
    const VkDeviceCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    };
    VkDevice device = VK_NULL_HANDLE;
    check(vkCreateDevice(physical, &info, nullptr, &device), "vkCreateDevice");
    return device;
}

void store_pixels(const Bitmap& content, VkFormat format, void* to) {
    if (format != VK_FORMAT_R5G6B5_UNORM_PACK16) {
        std::memcpy(to, content.pixels.data(), content.pixels.size() * sizeof(uint32_t));
        return;
    }
    std::transform(content.pixels.begin(), content.pixels.end(), static_cast<uint16_t*>(to),
                   [](uint32_t pixel) {
                       return ((pixel >> 8) & 0xf800) | ((pixel >> 5) & 0x07e0) |
                              ((pixel >> 3) & 0x001f);
                   });
}

}  // namespace

void move_image(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to) {
    constexpr VkAccessFlags write = VK_ACCESS_TRANSFER_WRITE_BIT;
    const VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                       nullptr,
                                       write,
                                       write,
                                       from,
                                       to,
                                       0,
                                       0,
                                       image,
                                       whole_colour_image};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 1,
                         &barrier);
}

std::string able_panel(const std::string& connector_keys, const std::string& more) {
    return "connectors: [{ name: A-1, modes: [96x64@1000, 48x32@1000], " + connector_keys + "}]\n" +
           "planes: [{ count: 3, position: true, crop: true, upscale: 4, downscale: 4, "
           "plane_alpha: true,\n"
           "  premultiplied_alpha: true, coverage_alpha: true, rotations: [0, 90, 180, 270] }]\n" +
           more;
}

Client::Client(const std::string& profile, const std::vector<const char*>& more_extensions) {
    setenv("VK_ADD_LAYER_PATH", layer_dir().c_str(), 1);
    setenv("VITRINE_CAPTURE", (temp_dir / "capture").c_str(), 1);
    if (!profile.empty()) {
        setenv("VITRINE_PANEL", temp_dir.write("panel.yaml", profile).c_str(), 1);
    }
    instance = make_instance(more_extensions);
    physical = enumerate<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance).at(0);
    device = make_device(physical);
    vkGetDeviceQueue(device, 0, 0, &queue);
}

Client::~Client() {
    vkDeviceWaitIdle(device);
    for (Chain& chain : chains_) {
        destroy(chain);
    }
    for (VkSurfaceKHR surface : surfaces_) {
        vkDestroySurfaceKHR(instance, surface, nullptr);
    }
    vkDestroyDevice(device, nullptr);
    vkDestroyInstance(instance, nullptr);
}

std::vector<VkDisplayPropertiesKHR> Client::displays() const {
    return enumerate<VkDisplayPropertiesKHR>(vkGetPhysicalDeviceDisplayPropertiesKHR, physical);
}

std::vector<VkDisplayModePropertiesKHR> Client::modes(size_t display) const {
    return enumerate<VkDisplayModePropertiesKHR>(vkGetDisplayModePropertiesKHR, physical,
                                                 displays().at(display).display);
}

VkDisplaySurfaceCreateInfoKHR Client::surface_info(const ChainSetup& setup) const {
    const auto planes = enumerate<VkDisplayPlanePropertiesKHR>(
        vkGetPhysicalDeviceDisplayPlanePropertiesKHR, physical);
    return {
        .sType = VK_STRUCTURE_TYPE_DISPLAY_SURFACE_CREATE_INFO_KHR,
        .displayMode = modes(setup.display).at(setup.mode).displayMode,
        .planeIndex = setup.plane,
        .planeStackIndex = planes.at(setup.plane).currentStackIndex,
        .transform = to_vulkan(setup.transform),
        .globalAlpha = setup.alpha,
        .alphaMode = setup.alpha_mode,
        .imageExtent = to_vulkan(setup.size),
    };
}

VkSurfaceKHR Client::make_surface(const ChainSetup& setup) {
    const VkDisplaySurfaceCreateInfoKHR info = surface_info(setup);
    check(vkCreateDisplayPlaneSurfaceKHR(instance, &info, nullptr, &surfaces_.emplace_back()),
          "making a surface");
    return surfaces_.back();
}

VkSwapchainCreateInfoKHR Client::swapchain_info(VkSurfaceKHR surface, const ChainSetup& setup) {
    return {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = setup.image_count,
        .imageFormat = setup.format,
        .imageExtent = to_vulkan(setup.size),
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        .preTransform = to_vulkan(setup.pre_transform),
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
    };
}

Chain& Client::adopt(VkSwapchainKHR swapchain, const VkSwapchainCreateInfoKHR& info) {
    return chains_.emplace_back(
        Chain{info.surface, swapchain,
              enumerate<VkImage>(vkGetSwapchainImagesKHR, device, swapchain), info.imageFormat});
}

Chain& Client::make_chain(const ChainSetup& setup) {
    const VkSwapchainCreateInfoKHR info = swapchain_info(make_surface(setup), setup);
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    check(vkCreateSwapchainKHR(device, &info, nullptr, &swapchain), "vkCreateSwapchainKHR");
    return adopt(swapchain, info);
}

void Client::destroy(Chain& chain) const {
    vkDestroySwapchainKHR(device, std::exchange(chain.swapchain, VK_NULL_HANDLE), nullptr);
}

VkResult Client::acquire(Chain& chain, uint64_t timeout_ns) const {
    const VkFenceCreateInfo info{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence fence = VK_NULL_HANDLE;
    vkCreateFence(device, &info, nullptr, &fence);
    const VkResult result = vkAcquireNextImageKHR(device, chain.swapchain, timeout_ns,
                                                  VK_NULL_HANDLE, fence, &chain.acquired);
    if (result == VK_SUCCESS) {
        vkWaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX);
    }
    vkDestroyFence(device, fence, nullptr);
    return result;
}

void Client::write(VkImage image, VkFormat format, const Bitmap& content) {
    const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                  .size = content.pixels.size() * sizeof(uint32_t),
                                  .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT};
    VkBuffer buffer = VK_NULL_HANDLE;
    vkCreateBuffer(device, &info, nullptr, &buffer);
    VkMemoryRequirements needs{};
    vkGetBufferMemoryRequirements(device, buffer, &needs);
    const VkMemoryAllocateInfo allocation{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr,
                                          needs.size, 0};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    void* mapped = nullptr;
    check(vkAllocateMemory(device, &allocation, nullptr, &memory), "vkAllocateMemory");
    vkBindBufferMemory(device, buffer, memory, 0);
    vkMapMemory(device, memory, 0, VK_WHOLE_SIZE, 0, &mapped);
    store_pixels(content, format, mapped);

    run([&](VkCommandBuffer commands) {
        constexpr VkImageLayout writable = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
        const VkBufferImageCopy copy{.imageSubresource = colour_layer,
                                     .imageExtent = with_depth(content.size)};
        move_image(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, writable);
        vkCmdCopyBufferToImage(commands, buffer, image, writable, 1, &copy);
        move_image(commands, image, writable, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    });
    vkDestroyBuffer(device, buffer, nullptr);
    vkFreeMemory(device, memory, nullptr);
}

VkResult Client::present(const Chain& chain, const Presentation& how) {
    std::vector<VkRectLayerKHR> rects;
    for (const Rect& rect : how.regions.value_or(std::vector<Rect>())) {
        rects.push_back({{rect.x, rect.y}, to_vulkan(rect.extent()), how.region_layer});
    }
    const VkPresentRegionKHR region{static_cast<uint32_t>(rects.size()), rects.data()};
    const VkPresentRegionsKHR regions{VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR, nullptr, 1, &region};
    const void* next = how.regions ? &regions : nullptr;
    const VkDisplayPresentInfoKHR placement{
        VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR, next, to_vulkan(how.src.value_or(Rect{})),
        to_vulkan(how.dst.value_or(Rect{})), how.persistent ? VK_TRUE : VK_FALSE};
    const VkPresentInfoKHR info{
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .pNext = how.src ? &placement : next,
        .swapchainCount = 1,
        .pSwapchains = &chain.swapchain,
        .pImageIndices = &chain.acquired,
    };
    const std::scoped_lock lock(queue_mutex_);
    return vkQueuePresentKHR(queue, &info);
}

void Client::prepare(Chain& chain, const Bitmap& content) {
    if (const VkResult result = acquire(chain); result != VK_SUCCESS) {
        throw VulkanError(result, "acquiring");
    }
    write(chain.images.at(chain.acquired), chain.format, content);
}

VkResult Client::show(Chain& chain, const Bitmap& content, const Presentation& how) {
    prepare(chain, content);
    return present(chain, how);
}

void Client::run(const std::function<void(VkCommandBuffer)>& record) {
    const VkCommandPoolCreateInfo pool_info{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    VkCommandPool pool = VK_NULL_HANDLE;
    vkCreateCommandPool(device, &pool_info, nullptr, &pool);
    const VkCommandBufferAllocateInfo one{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                          .commandPool = pool,
                                          .commandBufferCount = 1};
    VkCommandBuffer commands = VK_NULL_HANDLE;
    vkAllocateCommandBuffers(device, &one, &commands);
    const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    vkBeginCommandBuffer(commands, &begin);
    record(commands);
    vkEndCommandBuffer(commands);

    const VkSubmitInfo work{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .commandBufferCount = 1,
                            .pCommandBuffers = &commands};
    const std::scoped_lock lock(queue_mutex_);
    check(vkQueueSubmit(queue, 1, &work, VK_NULL_HANDLE), "vkQueueSubmit");
    vkQueueWaitIdle(queue);
    vkDestroyCommandPool(device, pool, nullptr);
}

Bitmap Client::look(size_t display, Extent size) const {
    Bitmap bitmap = Bitmap::transparent(size);
    DEVICE_COMMAND(*this, vkReadDisplayPixelsVITRINE)
    (device, displays().at(display).displayName, to_vulkan(size), bitmap.pixels.data());
    return bitmap;
}

std::vector<std::string> Client::commits() const {
    std::ignore = look();
    return temp_dir.lines_of("capture/commits.jsonl");
}

void Client::edit_profile(const std::string& profile) const {
    temp_dir.write("panel.yaml", profile);
    std::ignore = displays();
}

}  // namespace vitrine::test
