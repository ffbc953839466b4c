#include "display/vk_layer/swapchain_rules.h"

#include <algorithm>

#include "display/wsi/convert.h"

namespace vitrine::layer {
namespace {

// Doubles hold the edges of any VkRect2D, where the sum of an offset and an extent overflows an
// int.
Box box_of(VkOffset2D offset, VkExtent2D extent) {
    return {static_cast<double>(offset.x), static_cast<double>(offset.y),
            static_cast<double>(extent.width), static_cast<double>(extent.height)};
}

bool has_area(const Box& box) {
    return box.width > 0 && box.height > 0;
}

bool lies_in(const Box& box, Extent extent) {
    return box.x >= 0 && box.y >= 0 && box.right() <= extent.width && box.bottom() <= extent.height;
}

// A rectangle of all zeros comes from a program that wanted only the struct's `persistent`.
Box given_or_whole(const Surface& surface, const VkRect2D& rect, Extent bounds, const char* rule,
                   const char* fault) {
    const Box box = box_of(rect.offset, rect.extent);
    if (surface.rules->forgives(box == Box{}, rule, fault, "using the whole of it")) {
        return to_box(whole(bounds));
    }
    const Box inside = intersect(box, to_box(whole(bounds)));
    require(has_area(box) && has_area(inside), rule, fault);
    surface.rules->forgives(!lies_in(box, bounds), rule, fault, "showing the part that is");
    return box;
}

VkExtent2D checked_extent(const Surface& surface, VkExtent2D asked, int max_image_side) {
    constexpr const char* rule = "VUID-VkSwapchainCreateInfoKHR-imageExtent-01274";
    constexpr const char* fault = "the extent is not the surface's";
    const Extent extent = from_vulkan(asked);
    if (surface.rules->forgives(extent == Extent{}, rule, fault, "using the surface's")) {
        asked = to_vulkan(surface.extent);
    } else if (extent != surface.extent) {
        const scanout::Plane& plane = surface.hardware();
        require(!whole(extent).empty() && (plane.max_upscale > 1 || plane.max_downscale > 1) &&
                    extent.fits_in(surface.engine->description().max_buffer_size),
                rule, fault);
        surface.rules->forgives(true, rule, fault, "the plane scales the images");
    }
    require(from_vulkan(asked).fits_in({max_image_side, max_image_side}),
            "VUID-VkSwapchainCreateInfoKHR-imageFormat-01778", "the GPU has no images so large");
    return asked;
}

VkPresentModeKHR checked_present_mode(const Surface& surface, VkPresentModeKHR mode) {
    constexpr const char* rule = "VUID-VkSwapchainCreateInfoKHR-presentMode-01281";
    constexpr const char* fault = "the surface lacks the present mode";
    if (surface.rules->forgives(mode == VK_PRESENT_MODE_IMMEDIATE_KHR, rule, fault,
                                "using mailbox")) {
        return VK_PRESENT_MODE_MAILBOX_KHR;
    }
    if (surface.rules->forgives(mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR, rule, fault,
                                "using FIFO")) {
        return VK_PRESENT_MODE_FIFO_KHR;
    }
    require(std::count(present_modes.begin(), present_modes.end(), mode) > 0, rule, fault);
    return mode;
}

}  // namespace

VkSwapchainCreateInfoKHR checked_swapchain_info(const Surface& surface,
                                                VkSwapchainCreateInfoKHR info, int max_image_side) {
    UsageRules& rules = *surface.rules;
    const VkSurfaceCapabilitiesKHR limits = surface.capabilities();

    const uint32_t count =
        std::clamp(info.minImageCount, limits.minImageCount, limits.maxImageCount);
    rules.forgives(std::exchange(info.minImageCount, count) != count,
                   "VUID-VkSwapchainCreateInfoKHR-minImageCount-01272",
                   "the image count is out of range", "using the nearest that is in range");

    require(surface.drm_format(info.imageFormat) != 0,
            "VUID-VkSwapchainCreateInfoKHR-imageFormat-01273", "the surface lacks the format");
    info.imageExtent = checked_extent(surface, info.imageExtent, max_image_side);
    info.presentMode = checked_present_mode(surface, info.presentMode);

    // For mailbox never to wait, one image is on screen, one is flipping, one is queued and one is
    // being drawn.
    if (info.presentMode == VK_PRESENT_MODE_MAILBOX_KHR) {
        info.minImageCount = std::max(info.minImageCount, 4U);
    }

    constexpr const char* layers_rule = "VUID-VkSwapchainCreateInfoKHR-imageArrayLayers-01275";
    require(info.imageArrayLayers <= 1, layers_rule, "a display's images have one layer");
    rules.forgives(info.imageArrayLayers == 0, layers_rule, "imageArrayLayers is 0", "using 1");

    constexpr const char* transform_rule = "VUID-VkSwapchainCreateInfoKHR-preTransform-01279";
    if (rules.forgives(names_no_transform(info.preTransform), transform_rule,
                       "preTransform names no transform", "using the identity")) {
        info.preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    }
    require(from_vulkan(info.preTransform) && (limits.supportedTransforms & info.preTransform) != 0,
            transform_rule, "the plane cannot rotate so");

    rules.forgives((limits.supportedCompositeAlpha & info.compositeAlpha) == 0,
                   "VUID-VkSwapchainCreateInfoKHR-compositeAlpha-01280",
                   "the surface lacks the compositeAlpha", "its alphaMode decides");
    return info;
}

scanout::Placement checked_placement(const Surface& surface, Rotation pre_transform,
                                     const VkDisplayPresentInfoKHR* display) {
    scanout::Placement placement{
        .src = whole(surface.extent),
        .dst = whole(surface.mode.size),
        .rotation = surface.transform - pre_transform,
        .blend = surface.blend,
        .alpha = surface.alpha,
    };
    if (display == nullptr) {
        return placement;
    }
    constexpr const char* dst_rule = "VUID-VkDisplayPresentInfoKHR-dstRect-01258";
    const Box src = given_or_whole(surface, display->srcRect, surface.extent,
                                   "VUID-VkDisplayPresentInfoKHR-srcRect-01257",
                                   "srcRect is not inside the image");
    const Box dst = given_or_whole(surface, display->dstRect, surface.mode.size, dst_rule,
                                   "dstRect is not inside the mode");

    // What is cut from one rectangle is cut from the other, so each pixel stays where it was put.
    const Extent turned_image = rotate(surface.extent, placement.rotation);
    const Box turned_src = rotate(src, surface.extent, placement.rotation);
    const Box visible =
        intersect(Transform::between(turned_src, dst).apply(to_box(whole(turned_image))),
                  intersect(dst, to_box(placement.dst)));
    require(has_area(visible), dst_rule, "no part of the image is inside the mode");

    placement.dst = round_edges(visible);
    placement.src = intersect(round_edges(rotate(Transform::between(dst, turned_src).apply(visible),
                                                 turned_image, inverse(placement.rotation))),
                              placement.src);
    require(!placement.src.empty() && !placement.dst.empty(), dst_rule,
            "no whole pixel of the image is inside the mode");
    return placement;
}

// Present regions are given before the program's preTransform, and so must be turned by it.
Region checked_damage(const Surface& surface, Rotation pre_transform,
                      const VkPresentRegionKHR* region) {
    if (region == nullptr || region->rectangleCount == 0 || region->pRectangles == nullptr) {
        return whole(surface.extent);
    }
    const Extent unturned = rotate(surface.extent, pre_transform);
    std::vector<Rect> rects;
    for (const VkRectLayerKHR& given : std::span(region->pRectangles, region->rectangleCount)) {
        const Box box = box_of(given.offset, given.extent);
        surface.rules->forgives(!lies_in(box, unturned), "VUID-VkRectLayerKHR-offset-04864",
                                "a present region is not inside the image",
                                "using the part that is");
        surface.rules->forgives(given.layer != 0, "VUID-VkRectLayerKHR-layer-01262",
                                "a present region names a layer that the image lacks",
                                "using layer 0");
        if (const Box inside = intersect(box, to_box(whole(unturned))); has_area(inside)) {
            rects.push_back(rotate(round_edges(inside), unturned, pre_transform));
        }
    }
    return Region(rects);
}

}  // namespace vitrine::layer
