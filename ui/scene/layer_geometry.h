#pragma once

#include "ui/model/screens.h"
#include "ui/paint/draw_recorder.h"

namespace vitrine::ui {

// How the canvas lies on one screen.
struct Viewport {
    Extent screen;  // as the viewer sees it, before `rotation`
    Rotation rotation = Rotation::none;
    Transform from_canvas;
    Rect clip;         // the part of the screen that shows canvas
    int max_side = 0;  // of any image

    bool operator==(const Viewport&) const = default;
};

// Fits the screen's share of the canvas to a mode, keeping its proportions. `rotation` is the whole
// turn, of which `setup.rotate` is the author's part.
[[nodiscard]] Viewport fit_canvas(Extent canvas, const ScreenSetup& setup,
                                  const std::optional<Wall>& wall, Extent mode, Rotation rotation,
                                  int max_side);

// Where an image is wanted. `all` and `src` are in its own units, and the others on the canvas.
struct LayerGeometry {
    Box all;
    Box src;
    Box dst;    // at rest
    Box shown;  // where a transition has dst for now
    Box clip;
    bool whole = false;  // its image must hold more than what is now visible

    // Pixels for each unit, if src or dst moves: the image must then not depend on them.
    std::optional<double> density;
};

struct ResolvedGeometry {
    ImageMapping mapping;
    LayerShape shape;  // only its rectangles are set
};

// A layer shown at its own scale is drawn at the screen's resolution, so that it is sharp and needs
// no scaler. One that its author scaled keeps its own pixels, or fewer on a smaller screen.
[[nodiscard]] ResolvedGeometry resolve_geometry(const LayerGeometry& geometry,
                                                const Viewport& viewport);

}  // namespace vitrine::ui
