#include "ui/paint/blur.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ui/paint/cairo_canvas.h"
#include "ui/paint/pixels.h"

namespace vitrine::ui {
namespace {

// Three averages in a row come within a few percent of a Gaussian. An average of radius r has the
// variance r(r + 1) / 3, and the variances add up.
std::array<int, 3> average_radii(double sigma) {
    std::array<int, 3> radii{};
    double variance = sigma * sigma;
    for (size_t pass = 0; pass < radii.size(); ++pass) {
        const double share = std::max(variance, 0.0) / static_cast<double>(radii.size() - pass);
        radii[pass] = static_cast<int>(std::lround(std::sqrt(3 * share + 0.25) - 0.5));
        variance -= radii[pass] * (radii[pass] + 1) / 3.0;
    }
    return radii;
}

// Replaces each of the bytes that lie `step` apart with the average of those within `radius`.
void average_line(uint8_t* first, ptrdiff_t step, int radius, std::span<uint8_t> scratch) {
    uint8_t* const copy = scratch.data();
    const auto last = static_cast<int>(scratch.size()) - 1;
    for (int index = 0; index <= last; ++index) {
        copy[index] = first[index * step];
    }
    int sum = 0;
    for (int index = -radius; index <= radius; ++index) {
        sum += copy[std::clamp(index, 0, last)];
    }
    for (int index = 0; index <= last; ++index) {
        first[index * step] = static_cast<uint8_t>((sum + radius) / (2 * radius + 1));
        sum += copy[std::min(index + radius + 1, last)] - copy[std::max(index - radius, 0)];
    }
}

}  // namespace

void blur(std::span<uint8_t> pixels, Extent size, int channels, double sigma) {
    const int pitch = size.width * channels;
    std::vector<uint8_t> row(size.width);
    std::vector<uint8_t> column(size.height);
    for (const int radius : average_radii(sigma)) {
        if (radius == 0 || pixels.empty()) {
            continue;
        }
        for (ptrdiff_t y = 0; y < size.height; ++y) {
            for (int channel = 0; channel < channels; ++channel) {
                average_line(&pixels[y * pitch + channel], channels, radius, row);
            }
        }
        for (int byte = 0; byte < pitch; ++byte) {
            average_line(&pixels[byte], pitch, radius, column);
        }
    }
}

int blur_reach(double sigma) {
    const std::array<int, 3> radii = average_radii(sigma);
    return radii[0] + radii[1] + radii[2];
}

Extent fill_thumbnail_size(Extent frame) {
    constexpr double longer_side = 96;
    const double scale = longer_side / std::max({frame.width, frame.height, 1});
    return {std::max(static_cast<int>(std::lround(frame.width * scale)), 1),
            std::max(static_cast<int>(std::lround(frame.height * scale)), 1)};
}

Box covering_crop(Extent picture, Extent frame) {
    const double scale =
        std::min(1.0 * picture.width / frame.width, 1.0 * picture.height / frame.height);
    const double width = std::min<double>(frame.width * scale, picture.width);
    const double height = std::min<double>(frame.height * scale, picture.height);
    return {(picture.width - width) / 2, (picture.height - height) / 2, width, height};
}

// The fill is dimmed so that the picture stands out from it, even if that is a white page.
Bitmap blurred_fill(Bitmap thumbnail, const Rect& frame, const Rect& part) {
    constexpr double sigma = 3;
    constexpr uint32_t brightness = 160;  // of 256
    auto* const bytes = reinterpret_cast<uint8_t*>(thumbnail.pixels.data());
    const auto [width, height] = thumbnail.size;
    blur({bytes, thumbnail.pixels.size() * 4}, thumbnail.size, 4, sigma);
    for (uint32_t& pixel : thumbnail.pixels) {
        pixel = (pixel & 0xff000000) | (scaled_pixel(pixel, brightness) & 0x00ffffff);
    }

    const Owned<cairo_surface_t, cairo_surface_destroy> source(
        cairo_image_surface_create_for_data(bytes, CAIRO_FORMAT_ARGB32, width, height, width * 4));
    const Transform stretch = Transform::between(to_box(whole(thumbnail.size)), to_box(frame));
    return paint_with_cairo(part.extent(), [&](cairo_t* cairo) {
        cairo_translate(cairo, frame.x - part.x, frame.y - part.y);
        cairo_scale(cairo, stretch.scale_x, stretch.scale_y);
        cairo_set_source_surface(cairo, source.get(), 0, 0);
        cairo_pattern_set_extend(cairo_get_source(cairo), CAIRO_EXTEND_PAD);
        cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_BILINEAR);
        cairo_paint(cairo);
    });
}

}  // namespace vitrine::ui
