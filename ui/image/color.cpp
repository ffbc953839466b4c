#include "ui/image/color.h"

#include <algorithm>
#include <atomic>

#include "base/file.h"
#include "base/log.h"

namespace vitrine::ui {
namespace {

const ColorModule* color_module() {
    static std::atomic<bool> has_warned = false;
    try {
        return &load_module<ColorModule>();
    } catch (const FileError& error) {
        if (!has_warned.exchange(true)) {
            log("colour profiles are ignored: {}", error.what());
        }
        return nullptr;
    }
}

// Most cameras and editors attach this profile, which changes nothing.
bool is_usual_srgb(std::span<const uint8_t> icc) {
    constexpr size_t usual_size = 3144;
    const std::string_view text(reinterpret_cast<const char*>(icc.data()), icc.size());
    return text.size() == usual_size && text.find("sRGB IEC61966-2.1") != std::string_view::npos;
}

}  // namespace

ColorConverter rgba_converter(const ColorProfile& profile) {
    const bool differs =
        profile.is_display_p3 || (!profile.icc.empty() && !is_usual_srgb(profile.icc));
    const ColorModule* const module = differs ? color_module() : nullptr;
    return module != nullptr ? module->from_rgba(profile) : ColorConverter();
}

ColorConverter cmyk_converter(const ColorProfile& profile) {
    const ColorModule* const module = profile.icc.empty() ? nullptr : color_module();
    return module != nullptr ? module->from_cmyk(profile) : ColorConverter();
}

Bitmap converted(Bitmap bitmap, const ColorConverter& convert) {
    std::vector<uint8_t> rgba(size_t{4} * bitmap.size.width);
    for (int y = 0; convert && y < bitmap.size.height; ++y) {
        const std::span<uint32_t> row(&bitmap.row(y)[0], bitmap.size.width);
        for (size_t x = 0; x < row.size(); ++x) {
            const uint32_t alpha = std::max(row[x] >> 24, 1U);
            for (size_t channel = 0; channel < 3; ++channel) {
                const uint32_t value = (row[x] >> (16 - 8 * channel)) & 0xff;
                rgba[4 * x + channel] = std::min((value * 255 + alpha / 2) / alpha, 255U);
            }
        }
        convert(rgba);
        for (size_t x = 0; x < row.size(); ++x) {
            const uint32_t alpha = row[x] >> 24;
            row[x] = alpha;
            for (size_t channel = 0; channel < 3; ++channel) {
                row[x] = row[x] << 8 | (rgba[4 * x + channel] * alpha + 127) / 255;
            }
        }
    }
    return bitmap;
}

}  // namespace vitrine::ui
