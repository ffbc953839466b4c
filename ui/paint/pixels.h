#pragma once

#include "display/frame/bitmap.h"
#include "ui/style/values.h"

// Simple changes to premultiplied pixels and bitmaps.
namespace vitrine::ui {

[[nodiscard]] uint32_t premultiplied(Color color);

// Multiplies all four channels by `share` / 256.
[[nodiscard]] inline uint32_t scaled_pixel(uint32_t pixel, uint32_t share) {
    return ((((pixel & 0x00ff00ff) * share + 0x00800080) >> 8) & 0x00ff00ff) |
           ((((pixel >> 8) & 0x00ff00ff) * share + 0x00800080) & 0xff00ff00);
}

// How much of a pixel lies inside a rectangle with round corners, from 0 to 1.
[[nodiscard]] double rounded_coverage(Point pixel, const Rect& shape, double radius);

// Makes the corners that lie outside the rounded rectangle `shape` transparent.
void round_corners(Bitmap& bitmap, const Rect& shape, double radius);

void fade(Bitmap& bitmap, double opacity);

// Blends `above` onto `below`, which must hold all of it, with its corner at `at`.
void lay_over(Bitmap& below, const Bitmap& above, Point at);

// The stamp must hold all of `part`.
[[nodiscard]] PlacedBitmap cropped(const PlacedBitmap& stamp, const Rect& part);

}  // namespace vitrine::ui
