#pragma once

#include "display/geometry/rect.h"

namespace vitrine {

// A part of an image, and where on the screen it is shown.
struct SourceAndDestination {
    Rect src;
    Rect dst;
};

// Moves `dst` by `offset`, and cuts from both rectangles what then lies outside the screen. If
// nothing is left, `dst` is empty and `src` is as it was.
[[nodiscard]] SourceAndDestination shift(const SourceAndDestination& shown, Point offset,
                                         Extent screen);

}  // namespace vitrine
