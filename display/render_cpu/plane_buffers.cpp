#include "display/render_cpu/plane_buffers.h"

#include <algorithm>

namespace vitrine::cpu {

bool PlaneBuffers::holds(std::span<const ComposedLayer> parts) const {
    return std::ranges::equal(parts, damage_.parts(), {}, &ComposedLayer::id, &ComposedLayer::id);
}

void PlaneBuffers::update(uint32_t plane, std::span<const ComposedLayer> parts,
                          const scanout::Placement& placement, std::span<const LayerFrame> layers) {
    damage_.update(parts, layers);
    new_to_plane_ = std::exchange(plane_, plane) != plane || new_to_plane_;
    moved_ = std::exchange(placement_, placement) != placement || moved_;
}

bool PlaneBuffers::needs_commit() const {
    return moved_ || new_to_plane_ || has_changed();
}

int64_t PlaneBuffers::paint(scanout::CommitTracker& tracker, Painter& painter,
                            std::span<const LayerFrame> layers) {
    if (!has_changed()) {
        return 0;
    }
    std::shared_ptr<scanout::Buffer>& buffer = buffers_[next_buffer()];
    if (!buffer) {
        buffer = tracker.allocate({.size = spec_.size, .format = spec_.format, .cpu_only = true});
    }
    const Target target{
        buffer->bytes().data(), spec_.size, static_cast<int>(buffer->layout().pitch()),
        spec_.format == DRM_FORMAT_RGB565, placement_.blend == scanout::Blend::coverage};
    const int64_t pixels =
        painter.paint(target, damage_.stale_in(next_buffer()), damage_.parts(), layers);
    damage_.mark_painted(next_buffer());
    return pixels;
}

scanout::PlaneState PlaneBuffers::state(bool persistent) const {
    const Region changed = has_changed() ? damage_.unsent() : Region();
    return {
        .plane = plane_,
        .buffer = buffers_[next_buffer()],
        .placement = placement_,
        .damage = new_to_plane_ ? Region(whole(spec_.size)) : changed,
        .persistent = persistent,
    };
}

void PlaneBuffers::mark_committed() {
    on_screen_ = next_buffer();
    if (has_changed()) {
        damage_.mark_sent();
    }
    moved_ = false;
    new_to_plane_ = false;
}

size_t PlaneBuffers::next_buffer() const {
    return has_changed() && !in_place_ ? 1 - on_screen_ : on_screen_;
}

}  // namespace vitrine::cpu
