#include "display/scanout/commit/image_importer.h"

#include <algorithm>

#include "base/log.h"

namespace vitrine::scanout {

void ImageImporter::Staged::fill() const {
    if (to_copy) {
        auto* const start = reinterpret_cast<uint8_t*>(buffer->bytes().data());
        const BufferLayout& layout = buffer->layout();
        copy_as_nv12(*to_copy,
                     {start, start + layout.planes.at(1).offset, static_cast<int>(layout.pitch())});
    }
}

ImageImporter::Staged ImageImporter::stage(CommitTracker& tracker, uint32_t plane,
                                           const std::shared_ptr<const ImageBuffer>& image) {
    if (may_import_ && image->is_in_dma_bufs() &&
        tracker.description().planes.at(plane).reads(image->format.layout)) {
        try {
            Staged staged{tracker.device().import(image)};
            copies_.clear();
            return staged;
        } catch (const std::system_error& error) {
            log("{}; video frames will be copied to their plane", error.what());
            may_import_ = false;
        }
    }
    return {free_copy(tracker, image->size), image};
}

// A buffer is free once neither a frame nor the device holds it.
std::shared_ptr<Buffer> ImageImporter::free_copy(CommitTracker& tracker, Extent size) {
    std::erase_if(copies_, [&](const auto& copy) { return copy->layout().size != size; });
    const auto found =
        std::ranges::find_if(copies_, [](const auto& copy) { return copy.use_count() == 1; });
    if (found != copies_.end()) {
        return *found;
    }
    return copies_.emplace_back(
        tracker.allocate({.size = size, .format = DRM_FORMAT_NV12, .cpu_only = true}));
}

}  // namespace vitrine::scanout
