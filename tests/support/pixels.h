#pragma once

#include "display/frame/bitmap.h"
#include "display/geometry/rotation.h"

namespace vitrine::test {

inline constexpr uint32_t black = 0xff000000;
inline constexpr uint32_t red = 0xffff0000;
inline constexpr uint32_t green = 0xff00ff00;
inline constexpr uint32_t blue = 0xff0000ff;

[[nodiscard]] Bitmap filled(Extent size, uint32_t colour);
[[nodiscard]] Bitmap with(Bitmap bitmap, const Rect& rect, uint32_t colour);
[[nodiscard]] Bitmap turned(const Bitmap& bitmap, Rotation rotation);
[[nodiscard]] Bitmap cropped(const Bitmap& bitmap, const Rect& rect);

// The pixels that have exactly this colour.
[[nodiscard]] Region where(const Bitmap& bitmap, uint32_t colour);

// Returns the largest difference in any channel, or 256 if the sizes differ.
[[nodiscard]] int largest_difference(const Bitmap& a, const Bitmap& b);

}  // namespace vitrine::test
