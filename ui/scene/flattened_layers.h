#pragma once

#include "display/render_cpu/painter.h"
#include "ui/paint/layer_content.h"

namespace vitrine::ui {

// Paints several layers into one, over black, for a part of the screen. The CPU does this under
// either renderer. After the first time, it paints only the tiles that have changed.
class FlattenedLayers {
public:
    explicit FlattenedLayers(const Rect& area);

    [[nodiscard]] const Rect& area() const { return area_; }

    // The result is transparent in `hole`, which is on the screen as `area` is.
    void update(std::span<const LayerFrame> layers, const Rect& hole);

    [[nodiscard]] LayerFrame picture() const;
    void mark_shown() { content_.mark_shown(); }

private:
    [[nodiscard]] Recording paint_tile(const Rect& tile, std::span<const LayerFrame> layers);

    Rect area_;
    Rect hole_;
    cpu::Painter painter_;
    std::vector<ComposedLayer> parts_;

    // A bitmap that a renderer has seen must not change, so a change replaces the tiles under it.
    std::vector<Rect> tiles_;  // on the screen
    LayerContent content_;
};

}  // namespace vitrine::ui
