#pragma once

#include "display/geometry/shift.h"
#include "display/render_vulkan/display_list.h"
#include "display/render_vulkan/painter.h"
#include "display/screen/plane_damage.h"

namespace vitrine::vulkan {

// What is fixed when a plane's surface is made.
struct ChainSpec {
    uint32_t plane = 0;
    Extent size;
    Blending blending;
    bool composed = false;

    bool operator==(const ChainSpec&) const = default;
};

// A plane's surface and swapchain.
class PlaneChain : NonCopyable {
public:
    PlaneChain(const Gpu& gpu, Pipelines& pipelines, const DisplayTarget& output,
               const ChainSpec& spec, uint32_t image_count);
    ~PlaneChain();

    [[nodiscard]] const ChainSpec& spec() const { return spec_; }
    [[nodiscard]] bool is_alive() const;

    // `alpha` is on top of the surface's, and needs our layer unless it is 1.
    void update(const SourceAndDestination& shown, double alpha,
                std::span<const ComposedLayer> parts, std::span<const LayerFrame> layers);
    [[nodiscard]] bool needs_present() const;

    // What another present would add to the scanout memory in use, in pixels.
    [[nodiscard]] int64_t cost_of_present() const;

    // False if no image is free yet. An acquired image is kept until it is presented.
    [[nodiscard]] bool acquire();

    // These are for the acquired image.
    [[nodiscard]] bool needs_paint() const { return !damage_.stale_in(*acquired_).empty(); }
    [[nodiscard]] PaintJob paint_job();
    [[nodiscard]] VkSemaphore painted_semaphore() const {
        return images_[*acquired_]->painted.get();
    }
    [[nodiscard]] int64_t changed_pixels() const { return unpresented().area(); }
    [[nodiscard]] VkResult present(bool persistent);

private:
    struct Image {
        Target target;
        Semaphore painted;
    };

    [[nodiscard]] VkSurfaceFormatKHR choose_format() const;
    [[nodiscard]] bool offers_multi_device() const;
    [[nodiscard]] VkSurfaceCapabilitiesKHR capabilities() const;
    [[nodiscard]] Swapchain make_swapchain(VkSurfaceFormatKHR format, uint32_t image_count,
                                           VkImageUsageFlags usage) const;
    [[nodiscard]] Region follow_present_rectangles();
    [[nodiscard]] Region unpresented() const { return damage_.unsent() & owned_; }

    const Gpu& gpu_;
    Pipelines& pipelines_;
    ChainSpec spec_;
    Surface surface_;
    bool multi_device_;
    Swapchain swapchain_;
    VkFormat format_ = VK_FORMAT_UNDEFINED;
    bool takes_copies_ = false;
    std::vector<VkImage> handles_;
    std::vector<std::optional<Image>> images_;  // each has no memory until it is first acquired
    Fence acquire_done_;
    std::optional<uint32_t> acquired_;
    bool painting_ = false;  // into that, so that its semaphore will signal

    std::vector<DeviceArea> areas_;  // in multi-device mode
    Region owned_;                   // the pixels that our devices present
    PlaneDamage damage_;
    Rect src_;
    Rect dst_;
    double alpha_ = 1;
    bool moved_ = true;  // since the last present
};

}  // namespace vitrine::vulkan
