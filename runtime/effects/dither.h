#pragma once

#include <array>

#include "display/frame/bitmap.h"
#include "display/geometry/colour_levels.h"

namespace vitrine::runtime {

// Reduces a picture to the levels that a panel can show, by ordered dithering. A pixel's result
// depends only on its place on the screen, its colour and its eight neighbours, so repainting a
// part gives exactly what repainting everything would.
//
// Every result is one of the panel's levels, widened to 8 bits. It therefore comes through
// unchanged whether the driver rounds or truncates.
class Ditherer {
public:
    explicit Ditherer(ColourLevels levels);

    // How far a changed pixel affects its neighbours: 0 or 1.
    [[nodiscard]] int reach() const { return levels_.grey ? 1 : 0; }

    // Writes the part `rect` of `picture`, which is the whole screen, to its place in `tile`. The
    // tile's corner is at `origin` on the screen.
    void dither(const Bitmap& picture, const Rect& rect, Bitmap& tile, Point origin) const;

private:
    // The two levels around an 8-bit value, and at how many places of 64 the upper one is shown.
    struct Mix {
        uint8_t lower = 0;
        uint8_t upper = 0;
        uint8_t share = 0;

        [[nodiscard]] uint32_t at(int threshold) const { return share > threshold ? upper : lower; }
    };
    using MixTable = std::array<Mix, 256>;

    [[nodiscard]] static MixTable mixes_for(int levels);
    [[nodiscard]] uint32_t grey_at(const Bitmap& picture, Point point, int threshold) const;

    ColourLevels levels_;
    std::array<MixTable, 3> mixes_;  // red, green and blue
};

}  // namespace vitrine::runtime
