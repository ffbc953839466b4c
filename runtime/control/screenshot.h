#pragma once

#include "runtime/output/output.h"

namespace vitrine::runtime {

// Paints layers into a bitmap, on any thread.
using OffscreenRenderer = std::function<Bitmap(Extent size, std::span<const LayerFrame> layers)>;

// A copy of what a screen was last given. A real display cannot be read back, so a screenshot is
// painted again from this, away from the loop. Make it and destroy it on the loop's thread, which
// ImGui's allocator counts on.
class FrameSnapshot {
public:
    // Throws std::runtime_error if the output has no display.
    explicit FrameSnapshot(const Output& output);

    // The picture is upright. It is black if the screen is off.
    [[nodiscard]] Bitmap render(const OffscreenRenderer& offscreen_renderer) const;

private:
    Extent size_;
    Rotation rotation_ = Rotation::none;
    std::deque<std::vector<Drawing>> drawings_;
    std::vector<LayerFrame> layers_;
};

}  // namespace vitrine::runtime
