#include "display/buffer/image_buffer.h"

#include <algorithm>
#include <cstring>

namespace vitrine {
namespace {

// Kr and Kb of each ColourEncoding.
constexpr std::array<std::pair<double, double>, 3> luma_weights{
    {{0.299, 0.114}, {0.2126, 0.0722}, {0.2627, 0.0593}}};

void interleave(const uint8_t* __restrict cb, const uint8_t* __restrict cr, ptrdiff_t count,
                uint8_t* __restrict to) {
    for (ptrdiff_t x = 0; x < count; ++x) {
        to[2 * x] = cb[x];
        to[2 * x + 1] = cr[x];
    }
}

}  // namespace

bool ImageBuffer::is_in_dma_bufs() const {
    return std::all_of(planes.begin(), planes.begin() + plane_count(),
                       [](const Plane& plane) { return plane.dma_buf >= 0; });
}

std::array<std::array<float, 4>, 3> ImageBuffer::to_rgb() const {
    const bool full_range = format.colours.full_range;
    const double luma_gain = full_range ? 1 : 255.0 / 219;
    const double chroma_gain = full_range ? 1 : 255.0 / 224;
    const double black = full_range ? 0 : 16.0 / 255;
    const auto row = [&](double cb, double cr) {
        const double offset = -luma_gain * black - chroma_gain * (cb + cr) * 128 / 255;
        return std::array{static_cast<float>(luma_gain), static_cast<float>(chroma_gain * cb),
                          static_cast<float>(chroma_gain * cr), static_cast<float>(offset)};
    };

    const auto [red_weight, blue_weight] =
        luma_weights.at(static_cast<size_t>(format.colours.encoding));
    const double red = 2 * (1 - red_weight);
    const double blue = 2 * (1 - blue_weight);
    const double green_weight = 1 - red_weight - blue_weight;
    return {row(0, red), row(-blue * blue_weight / green_weight, -red * red_weight / green_weight),
            row(blue, 0)};
}

void copy_as_nv12(const ImageBuffer& image, const Nv12Target& target) {
    const std::array from{image.map(0), image.map(1), image.map(image.plane_count() - 1)};
    const Extent chroma = image.size_of(1);
    if (std::count(from.begin(), from.end(), nullptr) > 0) {
        std::memset(target.luma, 0, static_cast<size_t>(target.stride) * image.size.height);
        std::memset(target.chroma, 128, static_cast<size_t>(target.stride) * chroma.height);
        return;
    }
    const auto row = [&](size_t plane, ptrdiff_t y) {
        return from[plane] + y * image.planes[plane].stride;
    };

    for (ptrdiff_t y = 0; y < image.size.height; ++y) {
        std::memcpy(target.luma + y * target.stride, row(0, y), image.size.width);
    }
    for (ptrdiff_t y = 0; y < chroma.height; ++y) {
        uint8_t* const to = target.chroma + y * target.stride;
        if (image.is_interleaved()) {
            std::memcpy(to, row(1, y), size_t{2} * chroma.width);
        } else {
            interleave(row(1, y), row(2, y), chroma.width, to);
        }
    }
}

}  // namespace vitrine
