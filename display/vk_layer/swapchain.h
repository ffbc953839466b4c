#pragma once

#include "display/geometry/damage.h"
#include "display/vk_layer/plane_source.h"
#include "display/vk_layer/transfer.h"

namespace vitrine::layer {

// One swapchain's part of a vkQueuePresentKHR call.
struct PresentRequest {
    uint32_t image = 0;
    const VkDisplayPresentInfoKHR* display = nullptr;
    const VkPresentRegionKHR* region = nullptr;
    bool multi_device = false;
    uint64_t id = 0;
};

// A VkSwapchainKHR of ours points to this.
class Swapchain : public PlaneSource {
public:
    // Retires the old swapchain, frees the plane, and returns the corrected `info` from which to
    // make the new one. Throws if that cannot be shown, or if the plane is taken.
    [[nodiscard]] static VkSwapchainCreateInfoKHR admit(const Device& device,
                                                        const Surface& surface,
                                                        const VkSwapchainCreateInfoKHR& info);

    Swapchain(Device& device, const Surface& surface, const VkSwapchainCreateInfoKHR& info,
              std::shared_ptr<ImageSet> images);
    ~Swapchain() override;

    [[nodiscard]] const ImageSet& images() const { return *images_; }
    [[nodiscard]] bool is_mailbox() const override { return is_mailbox_; }

    [[nodiscard]] VkResult acquire(uint64_t timeout_ns, VkSemaphore semaphore, VkFence fence,
                                   uint32_t& image);

    // Call these two under the engine's lock. The first checks the request and changes nothing.
    [[nodiscard]] Present describe(const PresentRequest& request);
    void choose_buffer(Present& present);

    // Submits the GPU's part of a present, if it has one.
    void submit(Present& present, Queue& queue, std::span<const VkSemaphore> waits);

    // Waits for that part and copies the pixels.
    [[nodiscard]] bool finish(const Present& present) const override;

    [[nodiscard]] VkResult wait_for_present(uint64_t id, uint64_t timeout_ns);

private:
    const Rotation pre_transform_;
    const bool is_mailbox_;
    uint32_t drm_format_ = 0;
    bool takes_fences_ = false;
    bool has_presented_ = false;
    std::shared_ptr<ImageSet> images_;
    std::deque<Transfer> transfers_;  // one for each image

    // The copy path has a buffer for each image, and then one that stays on screen. Each is made
    // when it is first used.
    std::vector<std::shared_ptr<scanout::Buffer>> copies_;
    DamageHistory copy_history_;
};

}  // namespace vitrine::layer
