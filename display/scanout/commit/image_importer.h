#pragma once

#include "display/scanout/commit/commit_tracker.h"

namespace vitrine::scanout {

// Makes buffers for one plane out of a run of pictures, such as a video's frames.
//
// A picture in dma-bufs is shown where it is, if the plane reads its format and the controller
// reaches its memory. Any other is copied once, as NV12. A software decoder is never given scanout
// memory to decode into, because it reads its frames again, and that memory is often uncached.
class ImageImporter {
public:
    struct Staged {
        std::shared_ptr<Buffer> buffer;
        std::shared_ptr<const ImageBuffer> to_copy;  // null if the buffer is the picture itself

        // Call this before committing the buffer. It does not touch the tracker.
        void fill() const;
    };

    // Throws std::system_error if there is no memory for a copy.
    [[nodiscard]] Staged stage(CommitTracker& tracker, uint32_t plane,
                               const std::shared_ptr<const ImageBuffer>& image);

private:
    [[nodiscard]] std::shared_ptr<Buffer> free_copy(CommitTracker& tracker, Extent size);

    std::vector<std::shared_ptr<Buffer>> copies_;
    bool may_import_ = true;
};

}  // namespace vitrine::scanout
