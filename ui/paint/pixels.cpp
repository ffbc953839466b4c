#include "ui/paint/pixels.h"

#include <algorithm>
#include <cmath>

namespace vitrine::ui {

uint32_t premultiplied(Color color) {
    const auto level = [&](uint32_t value) { return (value * color.alpha + 127) / 255; };
    return level(255) << 24 | level(color.red) << 16 | level(color.green) << 8 | level(color.blue);
}

double rounded_coverage(Point pixel, const Rect& shape, double radius) {
    if (pixel.x < shape.x || pixel.x >= shape.right() || pixel.y < shape.y ||
        pixel.y >= shape.bottom()) {
        return 0;
    }
    radius = std::min(radius, std::min(shape.width, shape.height) / 2.0);
    const auto beyond = [&](int at, int start, int end) {
        return std::max(start + radius - (at + 0.5), at + 0.5 - (end - radius));
    };
    const double dy = beyond(pixel.y, shape.y, shape.bottom());
    const double dx = dy > 0 ? beyond(pixel.x, shape.x, shape.right()) : 0;
    return dx > 0 ? std::clamp(radius + 0.5 - std::hypot(dx, dy), 0.0, 1.0) : 1;
}

void round_corners(Bitmap& bitmap, const Rect& shape, double radius) {
    for (int y = 0; y < bitmap.size.height; ++y) {
        const bool meets_corner = y < shape.y + radius || y + 1 > shape.bottom() - radius;
        for (int x = 0; meets_corner && x < bitmap.size.width; ++x) {
            const auto share = static_cast<uint32_t>(256 * rounded_coverage({x, y}, shape, radius));
            bitmap.row(y)[x] = scaled_pixel(bitmap.row(y)[x], share);
        }
    }
}

void fade(Bitmap& bitmap, double opacity) {
    if (const auto share = static_cast<uint32_t>(std::lround(256 * opacity)); share < 256) {
        for (uint32_t& pixel : bitmap.pixels) {
            pixel = scaled_pixel(pixel, share);
        }
    }
}

void lay_over(Bitmap& below, const Bitmap& above, Point at) {
    for (int y = 0; y < above.size.height; ++y) {
        const uint32_t* const from = above.row(y);
        uint32_t* const to = below.row(at.y + y) + at.x;
        for (int x = 0; x < above.size.width; ++x) {
            const uint32_t gap = 255 - (from[x] >> 24);
            to[x] = from[x] + scaled_pixel(to[x], gap + gap / 129);
        }
    }
}

PlacedBitmap cropped(const PlacedBitmap& stamp, const Rect& part) {
    Bitmap bitmap = Bitmap::transparent(part.extent());
    for (int y = 0; y < part.height; ++y) {
        std::copy_n(stamp.bitmap->row(part.y - stamp.at.y + y) + (part.x - stamp.at.x), part.width,
                    bitmap.row(y));
    }
    return {std::make_shared<const Bitmap>(std::move(bitmap)), part.origin()};
}

}  // namespace vitrine::ui
