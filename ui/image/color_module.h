#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "base/module.h"

namespace vitrine::ui {

// What a picture file says its colours mean. If it says nothing, they are sRGB.
struct ColorProfile {
    std::span<const uint8_t> icc;
    bool is_display_p3 = false;  // HEIF can say so without a profile
};

// Converts pixels of four bytes to sRGB, in place.
using ColorConverter = std::function<void(std::span<uint8_t> pixels)>;

// What the module "color" exports. Each function gives an empty converter for a profile that is
// damaged, or is for another kind of pixel.
struct ColorModule {
    static constexpr ModuleInterface interface { "color", 1 };

    // The pixels are R, G, B, A, not premultiplied. The profile may be for colour or for grey.
    ColorConverter (*from_rgba)(const ColorProfile& profile);

    // The pixels are C, M, Y, K, with 255 for full ink, and become opaque R, G, B, A.
    ColorConverter (*from_cmyk)(const ColorProfile& profile);
};

}  // namespace vitrine::ui
