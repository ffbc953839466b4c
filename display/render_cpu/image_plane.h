#pragma once

#include "display/scanout/commit/image_importer.h"

namespace vitrine::cpu {

// A plane that shows a layer's ImageBuffer as it is.
class ImagePlane {
public:
    void update(uint32_t plane, std::shared_ptr<const ImageBuffer> image,
                const scanout::Placement& placement);

    [[nodiscard]] bool needs_commit() const { return is_new_ || moved_; }

    // What to commit. Throws std::system_error if there is no memory for a copy.
    [[nodiscard]] scanout::PlaneState prepare(scanout::CommitTracker& tracker, bool persistent);
    void mark_committed() { is_new_ = moved_ = false; }

private:
    scanout::ImageImporter importer_;
    std::shared_ptr<const ImageBuffer> image_;
    std::shared_ptr<scanout::Buffer> buffer_;  // null until the image is prepared
    uint32_t plane_ = 0;
    scanout::Placement placement_;
    bool is_new_ = false;  // to the plane, since the last commit
    bool moved_ = false;
};

}  // namespace vitrine::cpu
