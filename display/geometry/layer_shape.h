#pragma once

#include <optional>

#include "display/geometry/buffer_format.h"
#include "display/geometry/rect.h"

namespace vitrine {

// A layer's image and where it is shown, in the orientation in which the screen is scanned.
struct LayerShape {
    Extent size;
    Rect src;
    Rect dst;  // empty for a layer that is not shown
    double opacity = 1;
    bool opaque = false;   // every pixel is, before `opacity`
    bool changes = false;  // over time, so that it gains most from a plane of its own
    bool moves = false;    // dst does, now or later
    bool video = false;    // all of it changes, many times a second

    // Set if the image is one ImageBuffer, pixel for pixel, which a plane could read as it is.
    std::optional<BufferFormat> buffer;

    [[nodiscard]] bool scaled() const { return src.extent() != dst.extent(); }
    bool operator==(const LayerShape&) const = default;
};

}  // namespace vitrine
