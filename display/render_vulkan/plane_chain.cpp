#include "display/render_vulkan/plane_chain.h"

#include <algorithm>

#include "display/wsi/convert.h"

namespace vitrine::vulkan {
namespace {

VkDisplayPlaneAlphaFlagBitsKHR alpha_mode_of(const Blending& blending) {
    if (blending.pixel_alpha) {
        return VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR;
    }
    return blending.plane_alpha ? VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR
                                : VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR;
}

// No rectangles would mean that everything changed, so "nothing" is one empty rectangle.
std::vector<VkRectLayerKHR> to_present_rectangles(const Region& changed) {
    std::vector<VkRectLayerKHR> rects;
    for (const Rect& rect : changed.rects()) {
        rects.push_back({{rect.x, rect.y}, to_vulkan(rect.extent()), 0});
    }
    return rects.empty() ? std::vector<VkRectLayerKHR>(1) : rects;
}

}  // namespace

PlaneChain::PlaneChain(const Gpu& gpu, Pipelines& pipelines, const DisplayTarget& output,
                       const ChainSpec& spec, uint32_t image_count)
    : gpu_(gpu),
      pipelines_(pipelines),
      spec_(spec),
      surface_(make_surface(gpu, output, spec.plane, spec.size, alpha_mode_of(spec.blending),
                            static_cast<float>(spec.blending.alpha))),
      multi_device_(offers_multi_device()),
      acquire_done_(make_fence(gpu)),
      owned_(multi_device_ ? Rect{} : whole(spec.size)),
      damage_(spec.size, 0) {
    const VkSurfaceFormatKHR format = choose_format();
    const VkImageUsageFlags copies =
        spec.composed && format.format == bitmap_format
            ? capabilities().supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_DST_BIT
            : 0;
    swapchain_ = make_swapchain(format, image_count, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | copies);
    format_ = format.format;
    takes_copies_ = copies != 0;
    handles_ = enumerate<VkImage>(vkGetSwapchainImagesKHR, gpu.device, swapchain_.get());
    images_.resize(handles_.size());
    damage_ = PlaneDamage(spec.size, images_.size());
}

PlaneChain::~PlaneChain() {
    vkQueueWaitIdle(gpu_.queue);
}

bool PlaneChain::is_alive() const {
    VkSurfaceCapabilitiesKHR unused{};
    return vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu_.physical(), surface_.get(), &unused) ==
           VK_SUCCESS;
}

void PlaneChain::update(const SourceAndDestination& shown, double alpha,
                        std::span<const ComposedLayer> parts, std::span<const LayerFrame> layers) {
    damage_.update(parts, layers);
    moved_ = std::exchange(alpha_, alpha) != alpha || moved_;
    damage_.add(follow_present_rectangles());
    moved_ = moved_ || shown.src != src_ || shown.dst != dst_;
    src_ = shown.src;
    dst_ = shown.dst;
}

// Changes outside src can wait until src moves.
bool PlaneChain::needs_present() const {
    return moved_ || acquired_ || unpresented().overlaps(src_);
}

int64_t PlaneChain::cost_of_present() const {
    return images_.back() ? 0 : spec_.size.area();
}

bool PlaneChain::acquire() {
    if (acquired_) {
        return true;
    }
    const VkAcquireNextImageInfoKHR on_all_devices{
        .sType = VK_STRUCTURE_TYPE_ACQUIRE_NEXT_IMAGE_INFO_KHR,
        .swapchain = swapchain_.get(),
        .fence = acquire_done_.get(),
        .deviceMask = gpu_.all_devices_mask(),
    };
    uint32_t image = 0;
    const VkResult result =
        multi_device_ ? vkAcquireNextImage2KHR(gpu_.device, &on_all_devices, &image)
                      : vkAcquireNextImageKHR(gpu_.device, swapchain_.get(), 0, VK_NULL_HANDLE,
                                              acquire_done_.get(), &image);
    if (check(result, "acquiring an image") == VK_NOT_READY || result == VK_TIMEOUT) {
        return false;
    }
    consume(gpu_, acquire_done_);
    if (!images_[image]) {
        images_[image].emplace(Image{
            Target(gpu_, pipelines_, handles_[image], format_, spec_.size,
                   VK_IMAGE_LAYOUT_PRESENT_SRC_KHR),
            make_semaphore(gpu_),
        });
        images_[image]->target.takes_copies = takes_copies_;
    }
    acquired_ = image;
    return true;
}

PaintJob PlaneChain::paint_job() {
    PaintJob job{&images_[*acquired_]->target, damage_.stale_in(*acquired_), damage_.parts(),
                 areas_};
    damage_.mark_painted(*acquired_);
    painting_ = true;
    return job;
}

VkResult PlaneChain::present(bool persistent) {
    const uint32_t image = *acquired_;
    VkPresentInfoKHR info{
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = std::exchange(painting_, false) ? 1U : 0U,
        .pWaitSemaphores = &images_[image]->painted.get(),
        .swapchainCount = 1,
        .pSwapchains = &swapchain_.get(),
        .pImageIndices = &image,
    };
    const auto chain_if = [&](bool wanted, auto& link) {
        if (wanted) {
            link.pNext = std::exchange(info.pNext, &link);
        }
    };

    // The regions end the chain, because older validation layers reject anything after them.
    const std::vector<VkRectLayerKHR> rects = to_present_rectangles(unpresented());
    const VkPresentRegionKHR region{static_cast<uint32_t>(rects.size()), rects.data()};
    VkPresentRegionsKHR regions{VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR, nullptr, 1, &region};
    chain_if(gpu_.has_incremental_present, regions);

    VkDisplayPresentInfoKHR placement{
        .sType = VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR,
        .srcRect = to_vulkan(src_),
        .dstRect = to_vulkan(dst_),
        .persistent = persistent ? VK_TRUE : VK_FALSE,
    };
    chain_if(gpu_.has_display_swapchain, placement);

    const uint32_t devices = gpu_.all_devices_mask();
    VkDeviceGroupPresentInfoKHR group{
        .sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR,
        .swapchainCount = 1,
        .pDeviceMasks = &devices,
        .mode = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR,
    };
    chain_if(multi_device_, group);

    if (alpha_ != 1) {
        gpu_.layer.set_plane_alpha(gpu_.device, spec_.plane, static_cast<float>(alpha_));
    }
    acquired_.reset();
    damage_.mark_sent();
    moved_ = false;
    return vkQueuePresentKHR(gpu_.queue, &info);
}

// We blend the values as they are stored, as planes do, so an sRGB format would be wrong.
VkSurfaceFormatKHR PlaneChain::choose_format() const {
    const auto offered = enumerate<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR,
                                                       gpu_.physical(), surface_.get());
    // Our layer lists RGB565 first where that is the panel's own format.
    if (gpu_.layer && !offered.empty() && offered.front().format == VK_FORMAT_R5G6B5_UNORM_PACK16) {
        return offered.front();
    }
    for (const VkFormat wanted :
         {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R5G6B5_UNORM_PACK16}) {
        for (const VkSurfaceFormatKHR& format : offered) {
            if (format.format == wanted && format.colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) {
                return format;
            }
        }
    }
    throw VulkanError(VK_ERROR_FORMAT_NOT_SUPPORTED, "choosing a plane's format");
}

bool PlaneChain::offers_multi_device() const {
    VkBool32 supported = VK_FALSE;
    check(vkGetPhysicalDeviceSurfaceSupportKHR(gpu_.physical(), gpu_.group.queue_family,
                                               surface_.get(), &supported),
          "vkGetPhysicalDeviceSurfaceSupportKHR");
    if (supported == VK_FALSE) {
        throw ScreenLost("this GPU cannot present to the display");
    }
    VkDeviceGroupPresentModeFlagsKHR modes = 0;
    if (gpu_.has_device_groups) {
        check(vkGetDeviceGroupSurfacePresentModesKHR(gpu_.device, surface_.get(), &modes),
              "querying a surface");
    }
    return (modes & VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR) != 0;
}

VkSurfaceCapabilitiesKHR PlaneChain::capabilities() const {
    VkSurfaceCapabilitiesKHR limits{};
    check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu_.physical(), surface_.get(), &limits),
          "querying a surface");
    return limits;
}

Swapchain PlaneChain::make_swapchain(VkSurfaceFormatKHR format, uint32_t image_count,
                                     VkImageUsageFlags usage) const {
    const VkSurfaceCapabilitiesKHR limits = capabilities();
    const uint32_t most = limits.maxImageCount > 0 ? limits.maxImageCount : UINT32_MAX;
    const VkCompositeAlphaFlagsKHR composite = limits.supportedCompositeAlpha;
    const bool inherits =
        spec_.blending != Blending() && (composite & VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR) != 0;

    const VkDeviceGroupSwapchainCreateInfoKHR group{
        .sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR,
        .modes = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR,
    };
    return {
        gpu_.device,
        vkCreateSwapchainKHR,
        {
            .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
            .pNext = multi_device_ ? &group : nullptr,
            .surface = surface_.get(),
            .minImageCount = std::clamp(image_count, limits.minImageCount, most),
            .imageFormat = format.format,
            .imageColorSpace = format.colorSpace,
            .imageExtent = to_vulkan(spec_.size),
            .imageArrayLayers = 1,
            .imageUsage = usage,
            .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
            .compositeAlpha = static_cast<VkCompositeAlphaFlagBitsKHR>(
                inherits ? uint32_t{VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR} : composite & -composite),
            .presentMode = VK_PRESENT_MODE_FIFO_KHR,
            .clipped = VK_FALSE,  // we rely on every pixel staying as painted
        },
        "making a swapchain"};
}

// The rectangles may change at any time, so each frame asks. Returns those that are new.
Region PlaneChain::follow_present_rectangles() {
    if (!multi_device_) {
        return {};
    }
    std::vector<DeviceArea> areas;
    Region gained;
    owned_ = {};
    for (uint32_t device = 0; device < gpu_.group.members.size(); ++device) {
        for (const Rect& rect :
             present_rectangles_of(gpu_.group.members[device], surface_.get(), spec_.size)) {
            areas.push_back({device, rect});
            owned_ |= rect;
            if (std::find(areas_.begin(), areas_.end(), areas.back()) == areas_.end()) {
                gained |= rect;
            }
        }
    }
    areas_ = std::move(areas);
    return gained;
}

}  // namespace vitrine::vulkan
