#pragma once

#include "display/render_cpu/painter.h"
#include "runtime/effects/dither.h"
#include "ui/paint/layer_content.h"

namespace vitrine::runtime {

// Composes a frame's layers into one dithered layer that covers the screen.
//
// Dithering must come after all blending and must stay in place on the screen, so no layer can have
// a plane of its own. The CPU does this work under either renderer: panels with few levels are
// small or slow, and both renderers then show the very same pixels. Only damage is composed again.
class DitheredLayer {
public:
    DitheredLayer(Extent screen, ColourLevels levels);

    [[nodiscard]] Extent screen() const { return composed_.size; }
    [[nodiscard]] ColourLevels levels() const { return levels_; }

    // The result is valid until the next call.
    [[nodiscard]] LayerFrame update(std::span<const LayerFrame> layers);
    void mark_shown() { content_.mark_shown(); }

private:
    void update_tile(size_t index, const Region& changed);

    ColourLevels levels_;
    Ditherer ditherer_;
    cpu::Painter painter_;
    std::optional<std::vector<ComposedLayer>> parts_;  // of the last frame
    Bitmap composed_;

    // A bitmap that a renderer has seen must not change, so a change replaces the tiles under it.
    std::vector<PlacedBitmap> tiles_;
    ui::LayerContent content_;
};

}  // namespace vitrine::runtime
