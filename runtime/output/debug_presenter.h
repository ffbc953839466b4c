#pragma once

#include "base/timer_fd.h"
#include "runtime/effects/picture_effects.h"
#include "ui/model/layout.h"
#include "ui/scene/debug_overlay.h"

namespace vitrine::runtime {

// Shows a scene with the diagnostics overlay above it, and tells the overlay what came of that.
class DebugPresenter {
public:
    explicit DebugPresenter(const ui::Viewport& viewport) : overlay_(viewport) {}

    // Call this in place of PictureEffects::show. `began` is when work on the frame started.
    [[nodiscard]] FrameResult show(Screen& screen, PictureEffects& effects,
                                   std::span<const LayerFrame> scene_layers,
                                   const ui::Layout& layout, const ui::SourceSnapshot& data,
                                   Time now, Instant began);

    // When the overlay needs a frame of its own.
    [[nodiscard]] Time due() const { return due_; }

private:
    ui::DebugOverlay overlay_;
    std::vector<LayerShape> shapes_;
    Time due_ = never;
};

}  // namespace vitrine::runtime
