#include "display/render_cpu/image_plane.h"

namespace vitrine::cpu {

void ImagePlane::update(uint32_t plane, std::shared_ptr<const ImageBuffer> image,
                        const scanout::Placement& placement) {
    if (image != image_ || plane != plane_) {
        image_ = std::move(image);
        plane_ = plane;
        buffer_.reset();
        is_new_ = true;
    }
    moved_ = std::exchange(placement_, placement) != placement || moved_;
}

scanout::PlaneState ImagePlane::prepare(scanout::CommitTracker& tracker, bool persistent) {
    if (!buffer_) {
        const scanout::ImageImporter::Staged staged = importer_.stage(tracker, plane_, image_);
        staged.fill();
        buffer_ = staged.buffer;
    }
    return {
        .plane = plane_,
        .buffer = buffer_,
        .placement = placement_,
        .damage = is_new_ ? Region(whole(image_->size)) : Region(),
        .persistent = persistent,
    };
}

}  // namespace vitrine::cpu
