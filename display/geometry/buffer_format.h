#pragma once

#include <cstdint>

namespace vitrine {

// These have the values of drm_fourcc.h. Both are 8-bit YCbCr with chroma at half size both ways.
inline constexpr uint32_t fourcc_nv12 = 0x3231564e;    // Y, then Cb and Cr in turn
inline constexpr uint32_t fourcc_yuv420 = 0x32315559;  // Y, then Cb, then Cr
inline constexpr uint64_t modifier_linear = 0;
inline constexpr uint64_t modifier_intel_y_tiled = 0x0100000000000002;
inline constexpr uint64_t modifier_allwinner_tiled = 0x0900000000000001;

// A Raspberry Pi's columns of 128 bytes. A buffer's modifier also holds their height.
inline constexpr uint64_t modifier_sand128 = 0x0700000000000004;

[[nodiscard]] constexpr uint64_t sand128_with_column_height(int rows) {
    return modifier_sand128 | static_cast<uint64_t>(rows) << 8;
}

[[nodiscard]] constexpr int sand_column_height(uint64_t modifier) {
    return static_cast<int>(modifier >> 8 & 0xffff);
}

// How pixels lie in memory.
struct PixelLayout {
    uint32_t fourcc = fourcc_nv12;
    uint64_t modifier = modifier_linear;

    // The layout as a plane lists it, which is without the height of any columns.
    [[nodiscard]] constexpr PixelLayout kind() const {
        const bool in_columns =
            modifier == sand128_with_column_height(sand_column_height(modifier));
        return {fourcc, in_columns ? modifier_sand128 : modifier};
    }

    bool operator==(const PixelLayout&) const = default;
};

enum class ColourEncoding { bt601, bt709, bt2020 };

// How YCbCr values become RGB.
struct YuvColours {
    ColourEncoding encoding = ColourEncoding::bt709;
    bool full_range = false;

    bool operator==(const YuvColours&) const = default;
};

struct BufferFormat {
    PixelLayout layout;
    YuvColours colours;

    bool operator==(const BufferFormat&) const = default;
};

}  // namespace vitrine
