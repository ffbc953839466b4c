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

// Returns Cb (0) or Cr (1) at a luma position. Chroma lies on the even columns, between two rows.
double chroma_at(const Buffer& buffer, size_t channel, int x, int y) {
    const BufferLayout& layout = buffer.layout();
    const bool in_pairs = layout.format == DRM_FORMAT_NV12;
    const BufferLayout::MemoryPlane& plane = layout.planes.at(in_pairs ? 1 : 1 + channel);
    const auto stored = [&](int column, int row) {
        const size_t across = std::min(column, (layout.size.width - 1) / 2);
        const size_t down = std::clamp(row, 0, (layout.size.height - 1) / 2);
        return std::to_integer<int>(buffer.bytes()[plane.offset + down * plane.pitch +
                                                   (in_pairs ? 2 * across + channel : across)]);
    };
    const auto in_row = [&](int row) { return stored(x / 2, row) + stored((x + 1) / 2, row); };
    return (3 * in_row(y / 2) + in_row(y % 2 == 0 ? y / 2 - 1 : y / 2 + 1)) / 8.0;
}

uint32_t to_level(double value) {
    return static_cast<uint32_t>(std::clamp(value + 0.5, 0.0, 255.0));
}

}  // namespace

std::vector<std::vector<uint32_t>> read_yuv(const Buffer& buffer, YuvColours colours) {
    const BufferLayout& layout = buffer.layout();
    const Coefficients& by = coefficients.at(static_cast<size_t>(colours.encoding));
    const double chroma_scale = colours.full_range ? 1 : 255.0 / 224;

    std::vector rows(layout.size.height, std::vector<uint32_t>(layout.size.width));
    for (int y = 0; y < layout.size.height; ++y) {
        const std::byte* const row =
            &buffer.bytes()[layout.planes[0].offset + size_t{layout.pitch()} * y];
        for (int x = 0; x < layout.size.width; ++x) {
            const int stored = std::to_integer<int>(row[x]);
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
