// This follows the equations of the ITU's recommendations, and shares no code with the renderers.

#include "display/scanout/panel/yuv_reader.h"

#include <algorithm>
#include <cmath>

namespace vitrine::scanout {
namespace {

struct Coefficients {
    double red_from_cr;
    double green_from_cb;
    double green_from_cr;
    double blue_from_cb;
};

// There is one for each ColourEncoding.
constexpr std::array<Coefficients, 3> coefficients{{
    {1.402, -0.344136, -0.714136, 1.772},
    {1.5748, -0.187324, -0.468124, 1.8556},
    {1.4746, -0.164553, -0.571353, 1.8814},
}};

int byte_at(const Buffer& buffer, size_t plane, size_t x, size_t y) {
    return std::to_integer<int>(buffer.bytes()[locate_byte(buffer.layout(), plane, x, y).value()]);
}

// Returns Cb (0) or Cr (1) at a luma position. Chroma lies on the even columns, between two rows.
double chroma_at(const Buffer& buffer, size_t channel, int x, int y) {
    const BufferLayout& layout = buffer.layout();
    const bool in_pairs = layout.format == DRM_FORMAT_NV12;
    const size_t plane = in_pairs ? 1 : 1 + channel;
    const auto stored = [&](int column, int row) {
        const size_t across = std::min(column, (layout.size.width - 1) / 2);
        const size_t down = std::clamp(row, 0, (layout.size.height - 1) / 2);
        return byte_at(buffer, plane, in_pairs ? 2 * across + channel : across, down);
    };
    const auto in_row = [&](int row) { return stored(x / 2, row) + stored((x + 1) / 2, row); };
    return (3 * in_row(y / 2) + in_row(y % 2 == 0 ? y / 2 - 1 : y / 2 + 1)) / 8.0;
}

uint32_t to_level(double value) {
    return static_cast<uint32_t>(std::clamp(value + 0.5, 0.0, 255.0));
}

}  // namespace

// The layouts are as drm_fourcc.h describes them.
std::optional<size_t> locate_byte(const BufferLayout& layout, size_t plane, size_t x, size_t y) {
    const size_t start = layout.planes[plane].offset;
    const size_t pitch = layout.planes[plane].pitch;
    const size_t column_height = fourcc_mod_broadcom_param(layout.modifier);
    if (layout.modifier == DRM_FORMAT_MOD_LINEAR) {
        return start + y * pitch + x;
    }
    if (layout.modifier == DRM_FORMAT_MOD_BROADCOM_SAND128_COL_HEIGHT(column_height)) {
        return start + (x / 128 * column_height + y) * 128 + x % 128;
    }
    if (layout.modifier == DRM_FORMAT_MOD_ALLWINNER_TILED) {
        return start + (y / 32 * (pitch / 32) + x / 32) * 1024 + y % 32 * 32 + x % 32;
    }
    if (layout.modifier == I915_FORMAT_MOD_Y_TILED) {
        const size_t tile = y / 32 * (pitch / 128) + x / 128;
        return start + tile * 4096 + x % 128 / 16 * 512 + y % 32 * 16 + x % 16;
    }
    return std::nullopt;
}

std::vector<std::vector<uint32_t>> read_yuv(const Buffer& buffer, YuvColours colours) {
    const BufferLayout& layout = buffer.layout();
    const Coefficients& by = coefficients.at(static_cast<size_t>(colours.encoding));
    const double chroma_scale = colours.full_range ? 1 : 255.0 / 224;

    std::vector rows(layout.size.height, std::vector<uint32_t>(layout.size.width));
    for (int y = 0; y < layout.size.height; ++y) {
        for (int x = 0; x < layout.size.width; ++x) {
            const int stored = byte_at(buffer, 0, x, y);
            const double luma = colours.full_range ? stored : (stored - 16) * 255.0 / 219;
            const double cb = (chroma_at(buffer, 0, x, y) - 128) * chroma_scale;
            const double cr = (chroma_at(buffer, 1, x, y) - 128) * chroma_scale;
            rows[y][x] = 0xff000000 | to_level(luma + by.red_from_cr * cr) << 16 |
                         to_level(luma + by.green_from_cb * cb + by.green_from_cr * cr) << 8 |
                         to_level(luma + by.blue_from_cb * cb);
        }
    }
    return rows;
}

}  // namespace vitrine::scanout
