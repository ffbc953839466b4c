#pragma once

#include "display/screen/screen.h"
#include "runtime/effects/dithered_layer.h"

namespace vitrine::runtime {

// What is done to the finished picture for the sake of the screen itself.
struct EffectSettings {
    Extent screen;  // as it is scanned, like `offset`
    Point offset;
    std::span<const PlaneCaps> movable_planes;  // empty if the planes must stay where they are
    double brightness = 1;                      // below 1, the picture is painted darker
    std::optional<ColourLevels> dither;
};

// Stands between a scene's layers and a Screen, and shifts, dims and dithers them, in that order.
// With none of those in use, it passes the layers on untouched.
class PictureEffects {
public:
    // The settings apply from the next frame on. Their planes must outlive that frame.
    void configure(const EffectSettings& settings) { settings_ = settings; }

    // Call this in place of Screen::show.
    [[nodiscard]] FrameResult show(Screen& screen, std::span<const LayerFrame> layers);

    // Which plane shows which of `layers`, which must be those of the last frame.
    [[nodiscard]] Plan plan(const Screen& screen, std::span<const LayerFrame> layers) const;

    // Whether the last frame was shifted by moving the planes.
    [[nodiscard]] bool moved_planes() const { return moved_planes_; }

private:
    void shift_layers();
    void add_dimming();
    [[nodiscard]] FrameResult show_dithered(Screen& screen, std::span<const LayerFrame> layers);

    EffectSettings settings_;
    std::vector<LayerFrame> layers_;  // the last frame, if it was shifted or dimmed
    bool moved_planes_ = false;
    std::optional<ui::LayerContent> dimming_;
    uint8_t dimming_alpha_ = 0;
    std::unique_ptr<DitheredLayer> dithered_;
};

}  // namespace vitrine::runtime
