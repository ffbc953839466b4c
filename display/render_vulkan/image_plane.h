#pragma once

#include "display/buffer/image_buffer.h"
#include "display/geometry/shift.h"
#include "display/plan/plan.h"
#include "display/render_vulkan/gpu.h"

namespace vitrine::vulkan {

// Adds to `plane` what our layer says that it can read of an ImageBuffer.
void add_buffer_formats(const Gpu& gpu, PlaneCaps& plane);

// A plane that shows a layer's ImageBuffer as it is, through a buffer chain of our layer.
class ImagePlane : NonCopyable {
public:
    ImagePlane(const Gpu& gpu, const std::string& display, const Mode& mode, uint32_t plane);
    ~ImagePlane();

    [[nodiscard]] bool is_alive() const;

    void update(std::shared_ptr<const ImageBuffer> image, const SourceAndDestination& shown,
                double alpha);
    [[nodiscard]] bool needs_present() const { return is_new_ || moved_ || acquired_; }
    [[nodiscard]] int64_t changed_pixels() const { return is_new_ ? image_->size.area() : 0; }

    // False if the last present is still on its way.
    [[nodiscard]] bool acquire();
    [[nodiscard]] VkResult present(bool persistent);

private:
    const Gpu& gpu_;
    VkDisplayBufferChainVITRINE chain_ = VK_NULL_HANDLE;
    std::shared_ptr<const ImageBuffer> image_;
    SourceAndDestination shown_;
    double alpha_ = 1;
    bool is_new_ = false;  // both since the last present
    bool moved_ = false;
    bool acquired_ = false;
};

}  // namespace vitrine::vulkan
