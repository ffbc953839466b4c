#pragma once

#include <span>

#include "display/frame/bitmap.h"

namespace vitrine::ui {

// Blurs rows of pixels that have `channels` bytes each, almost as a Gaussian with the standard
// deviation `sigma` does. Beyond the edges, the outermost pixels are repeated.
void blur(std::span<uint8_t> pixels, Extent size, int channels, double sigma);

// How many pixels `blur` spreads an edge by, at most.
[[nodiscard]] int blur_reach(double sigma);

// A blurred fill is made from a thumbnail of the picture, so its cost does not grow with the
// picture's size. This returns the size that the thumbnail should have to fill `frame`.
[[nodiscard]] Extent fill_thumbnail_size(Extent frame);

// The part of a picture that the thumbnail shows: its middle, in the proportions of `frame`.
[[nodiscard]] Box covering_crop(Extent picture, Extent frame);

// Blurs and dims the thumbnail, stretches it over `frame`, and returns the pixels of `part`.
[[nodiscard]] Bitmap blurred_fill(Bitmap thumbnail, const Rect& frame, const Rect& part);

}  // namespace vitrine::ui
