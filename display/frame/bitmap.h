#pragma once

#include <memory>
#include <vector>

#include "display/geometry/region.h"

namespace vitrine {

struct Bitmap {
    Extent size;
    std::vector<uint32_t> pixels;  // premultiplied 0xAARRGGBB, in rows without padding
    bool smooth = false;           // drawn stretched, and so filtered

    [[nodiscard]] static Bitmap transparent(Extent size);

    [[nodiscard]] uint32_t* row(int y) { return &pixels[static_cast<size_t>(y) * size.width]; }
    [[nodiscard]] const uint32_t* row(int y) const {
        return &pixels[static_cast<size_t>(y) * size.width];
    }
    [[nodiscard]] bool is_opaque() const;
    void lay_over_black();
};

// A bitmap at a place, pixel for pixel.
struct PlacedBitmap {
    std::shared_ptr<const Bitmap> bitmap;
    Point at;

    [[nodiscard]] Rect rect() const { return translate(whole(bitmap->size), at.x, at.y); }
};

// Covers the pixels in which two stamps differ, with a box for each cluster, such as a digit.
[[nodiscard]] Region differences(const PlacedBitmap& a, const PlacedBitmap& b);

}  // namespace vitrine
