#include "ui/paint/orientation.h"

#include <libexif/exif-data.h>

#include <array>

#include "base/owned.h"

namespace vitrine::ui {

Orientation Orientation::from_exif(std::span<const uint8_t> exif) {
    constexpr std::array<Orientation, 8> by_number{{
        {false, false, false},
        {true, false, false},
        {true, true, false},
        {false, true, false},
        {false, false, true},
        {false, true, true},
        {true, true, true},
        {true, false, true},
    }};
    if (exif.empty()) {
        return {};
    }
    std::vector<uint8_t> block{'E', 'x', 'i', 'f', 0, 0};
    std::copy(exif.begin(), exif.end(), std::back_inserter(block));
    const Owned<ExifData, exif_data_unref> data(
        exif_data_new_from_data(block.data(), block.size()));
    const ExifEntry* const entry =
        data ? exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
    if (entry == nullptr || entry->format != EXIF_FORMAT_SHORT || entry->size < 2) {
        return {};
    }
    const size_t number = exif_get_short(entry->data, exif_data_get_byte_order(data.get()));
    return number >= 1 && number <= by_number.size() ? by_number.at(number - 1) : Orientation{};
}

Bitmap Orientation::apply(Bitmap stored) const {
    if (!flip_x && !flip_y && !transpose) {
        return stored;
    }
    Bitmap upright = Bitmap::transparent(apply(stored.size));
    for (int y = 0; y < stored.size.height; ++y) {
        const uint32_t* const row = stored.row(flip_y ? stored.size.height - 1 - y : y);
        for (int x = 0; x < stored.size.width; ++x) {
            (transpose ? upright.row(x)[y] : upright.row(y)[x]) =
                row[flip_x ? stored.size.width - 1 - x : x];
        }
    }
    return upright;
}

Box Orientation::stored_part(const Box& upright, Extent stored) const {
    Box part = transpose ? Box{upright.y, upright.x, upright.height, upright.width} : upright;
    part.x = flip_x ? stored.width - part.right() : part.x;
    part.y = flip_y ? stored.height - part.bottom() : part.y;
    return part;
}

}  // namespace vitrine::ui
