#pragma once

#include <cstdint>

namespace vitrine {

// These have the values of drm_fourcc.h. Both are 8-bit YCbCr with chroma at half size both ways.
inline constexpr uint32_t fourcc_nv12 = 0x3231564e;    // Y, then Cb and Cr in turn
inline constexpr uint32_t fourcc_yuv420 = 0x32315559;  // Y, then Cb, then Cr
inline constexpr uint64_t modifier_linear = 0;

// How pixels lie in memory.
struct PixelLayout {
    uint32_t fourcc = fourcc_nv12;
    uint64_t modifier = modifier_linear;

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
