#include "runtime/effects/dither.h"

#include <algorithm>

namespace vitrine::runtime {
namespace {

constexpr int pattern_side = 8;
constexpr int pattern_places = pattern_side * pattern_side;

// Bayer's matrix. It interleaves the bits of x ^ y and y, lowest first, which puts each threshold
// as far as possible from those before it.
constexpr auto thresholds = [] {
    std::array<std::array<uint8_t, pattern_side>, pattern_side> matrix{};
    for (unsigned y = 0; y < pattern_side; ++y) {
        for (unsigned x = 0; x < pattern_side; ++x) {
            unsigned value = 0;
            for (unsigned bit = 0; bit < 3; ++bit) {
                value = value << 2U | ((x ^ y) >> bit & 1U) << 1U | (y >> bit & 1U);
            }
            matrix[y][x] = static_cast<uint8_t>(value);
        }
    }
    return matrix;
}();

// On a one-bit panel, greys this near to black or white are shown as that. A few stray dots would
// look like dirt, and not like a shade.
constexpr int clean_margin = 24;

// Neighbours that differ by this much are an edge, such as a letter's. A pattern would fray it.
// Against clean black or white, half as much is enough, so that pale text keeps its thin strokes.
constexpr int edge_contrast = 80;

// ITU-R BT.601's weights, in 256ths.
int luma_of(uint32_t pixel) {
    return static_cast<int>(
        (77 * (pixel >> 16 & 0xff) + 150 * (pixel >> 8 & 0xff) + 29 * (pixel & 0xff) + 128) >> 8);
}

}  // namespace

Ditherer::Ditherer(ColourLevels levels)
    : levels_(levels),
      mixes_{mixes_for(levels.red), mixes_for(levels.green), mixes_for(levels.blue)} {}

void Ditherer::dither(const Bitmap& picture, const Rect& rect, Bitmap& tile, Point origin) const {
    constexpr uint32_t opaque = 0xff000000;
    for (int y = rect.y; y < rect.bottom(); ++y) {
        const uint32_t* const from = picture.row(y);
        uint32_t* const to = tile.row(y - origin.y);
        for (int x = rect.x; x < rect.right(); ++x) {
            const int threshold = thresholds[y % pattern_side][x % pattern_side];
            if (levels_.grey) {
                to[x - origin.x] = opaque | grey_at(picture, {x, y}, threshold) * 0x010101;
            } else {
                to[x - origin.x] = opaque | mixes_[0][from[x] >> 16 & 0xff].at(threshold) << 16 |
                                   mixes_[1][from[x] >> 8 & 0xff].at(threshold) << 8 |
                                   mixes_[2][from[x] & 0xff].at(threshold);
            }
        }
    }
}

Ditherer::MixTable Ditherer::mixes_for(int levels) {
    const int top = levels - 1;
    const auto widen = [&](int level) { return (level * 255 + top / 2) / top; };
    const int margin = levels == 2 ? clean_margin : 0;

    MixTable table;
    int level = 0;
    for (int value = 0; value < std::ssize(table); ++value) {
        if (level + 1 < top && widen(level + 1) <= value) {
            ++level;
        }
        const int lower = widen(level);
        const int upper = widen(level + 1);
        const int span = upper - lower - 2 * margin;
        const int share = ((value - lower - margin) * pattern_places + span / 2) / span;
        table[value] = {static_cast<uint8_t>(lower), static_cast<uint8_t>(upper),
                        static_cast<uint8_t>(std::clamp(share, 0, pattern_places))};
    }
    return table;
}

uint32_t Ditherer::grey_at(const Bitmap& picture, Point point, int threshold) const {
    int darkest = 255;
    int lightest = 0;
    for (int y = std::max(point.y - 1, 0); y < std::min(point.y + 2, picture.size.height); ++y) {
        for (int x = std::max(point.x - 1, 0); x < std::min(point.x + 2, picture.size.width); ++x) {
            const int neighbour = luma_of(picture.row(y)[x]);
            darkest = std::min(darkest, neighbour);
            lightest = std::max(lightest, neighbour);
        }
    }

    const int luma = luma_of(picture.row(point.y)[point.x]);
    const Mix& mix = mixes_[1][luma];
    const bool touches_clean = darkest == 0 || lightest == 255;
    if (lightest - darkest < (touches_clean ? edge_contrast / 2 : edge_contrast)) {
        return mix.at(threshold);
    }
    // With one bit, black ends at mid grey. That limit is moved into the middle third of the edge,
    // so that a thin or grey stroke survives. With more bits, the nearest level keeps the edge
    // smooth.
    if (levels_.green == 2) {
        const int third = (lightest - darkest) / 3;
        return luma >= std::clamp(128, darkest + third, lightest - third) ? 255 : 0;
    }
    return mix.at(pattern_places / 2);
}

}  // namespace vitrine::runtime
