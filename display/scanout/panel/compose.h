#pragma once

#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// The panel's own copy of a plane. It takes in the declared damage and nothing else, so a
// rectangle that a client failed to declare stays visibly stale.
//
// A YUV buffer changes as a whole. It is kept and read when someone looks, as a controller reads
// it, so writing to one that is on screen shows.
class PlaneCopy {
public:
    void take(const PlaneState& state);

    // Blends the plane over `screen`, scaling with a bilinear filter that stops at src's edges.
    void compose_onto(Screenshot& screen) const;

private:
    struct Colour;

    void blend_rows_onto(Screenshot& screen) const;
    [[nodiscard]] Colour texel(int x, int y) const;
    [[nodiscard]] Colour sample(double u, double v) const;

    using Row = std::vector<uint32_t>;  // 0xAARRGGBB

    void take_row(const Buffer& buffer, int y, int left, int width);

    Extent size_;
    std::vector<std::shared_ptr<Row>>
        rows_;  // equal neighbours may be one, as most of a sign's are
    Placement placement_;
    std::shared_ptr<const Buffer> yuv_;  // if this is set, there are no rows
};

// Drops what a panel cannot show, as the kernel's drivers do: without rounding or dithering.
void reduce_to_levels(Screenshot& screen, const ColourLevels& levels);

}  // namespace vitrine::scanout
