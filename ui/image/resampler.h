#pragma once

#include <array>
#include <span>

#include "display/frame/bitmap.h"

namespace vitrine::ui {

// Scales part of an image with a Catmull-Rom filter that widens as the image shrinks. It takes the
// rows as a decoder yields them and holds only the few output rows in progress, so that a large
// photo is never in memory at its own size.
class Resampler {
public:
    // `crop` is the part of the source that fills `target`.
    Resampler(Extent source, const Box& crop, Extent target);

    // Takes a row of R, G, B, A bytes, not premultiplied. An interlaced file gives a row in several
    // parts, with zeros for the pixels that a part lacks.
    void add_row(int y, const uint8_t* rgba);

    void add_image(const uint8_t* rgba, size_t stride, int height);

    // Says that no more parts of rows above `y` will come.
    void finish_rows_above(int y);

    [[nodiscard]] Bitmap finish() &&;

private:
    using Pixel = std::array<float, 4>;

    // The source pixels that make one target pixel.
    struct Taps {
        int first = 0;
        std::vector<float> weights;

        [[nodiscard]] int end() const { return first + static_cast<int>(weights.size()); }
        [[nodiscard]] bool is_single() const { return weights.size() == 1; }
    };

    [[nodiscard]] static std::vector<Taps> make_taps(int source, double start, double length,
                                                     int target);
    void filter_row(const uint8_t* rgba);
    void copy_row(const uint8_t* rgba, uint32_t* to) const;

    std::vector<Taps> columns_;
    std::vector<Taps> rows_;
    bool is_copy_;  // each target pixel is one source pixel, as for a slide of the screen's size
    std::vector<Pixel> premultiplied_;
    std::vector<Pixel> filtered_;
    std::vector<std::vector<Pixel>> sums_;  // for each target row; empty unless in progress
    int finished_rows_ = 0;
    Bitmap result_;
};

}  // namespace vitrine::ui
