#pragma once

#include <span>

#include "display/frame/bitmap.h"

namespace vitrine::ui {

// One of EXIF's eight, as what must be done to the stored image: flips, then a transpose.
struct Orientation {
    bool flip_x = false;
    bool flip_y = false;
    bool transpose = false;

    // `exif` starts at the TIFF header, and may be empty.
    [[nodiscard]] static Orientation from_exif(std::span<const uint8_t> exif);

    [[nodiscard]] Extent apply(Extent size) const {
        return transpose ? Extent{size.height, size.width} : size;
    }
    [[nodiscard]] Bitmap apply(Bitmap stored) const;

    // The part of the stored image that becomes `upright`.
    [[nodiscard]] Box stored_part(const Box& upright, Extent stored) const;
};

}  // namespace vitrine::ui
