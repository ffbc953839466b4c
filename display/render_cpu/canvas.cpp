#include "display/render_cpu/canvas.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/owned.h"

namespace vitrine::cpu {
namespace {

using Image = Owned<pixman_image_t, pixman_image_unref>;

Image checked(pixman_image_t* image) {
    if (image == nullptr) {
        throw std::bad_alloc();
    }
    return Image(image);
}

// pixman has one type for what it reads and what it writes.
Image view_of(const uint32_t* corner, Extent size, int stride) {
    return checked(pixman_image_create_bits(PIXMAN_a8r8g8b8, size.width, size.height,
                                            const_cast<uint32_t*>(corner), stride * 4));
}

Image view_of(const Canvas& canvas) {
    const Rect& area = canvas.area();
    return view_of(canvas.at(area.x, area.y), area.extent(), canvas.stride());
}

Image solid(uint32_t colour) {
    const auto wide = [&](int shift) {
        return static_cast<uint16_t>((colour >> shift & 0xff) * 257);
    };
    const pixman_color_t channels{wide(16), wide(8), wide(0), wide(24)};
    return checked(pixman_image_create_solid_fill(&channels));
}

pixman_fixed_t to_fixed(double value) {
    return static_cast<pixman_fixed_t>(std::lround(value * pixman_fixed_1));
}

void composite_over(const Canvas& canvas, const Image& source, const Image& mask, Point from) {
    pixman_image_composite32(PIXMAN_OP_OVER, source.get(), mask.get(), view_of(canvas).get(),
                             from.x, from.y, 0, 0, 0, 0, canvas.area().width, canvas.area().height);
}

uint32_t unpremultiply(uint32_t pixel) {
    const uint32_t alpha = pixel >> 24;
    if (alpha == 0 || alpha == 0xff) {
        return pixel;
    }
    const auto channel = [&](int shift) {
        return std::min(((pixel >> shift & 0xff) * 255 + alpha / 2) / alpha, 255U) << shift;
    };
    return alpha << 24 | channel(16) | channel(8) | channel(0);
}

}  // namespace

Canvas Canvas::clipped(const Rect& rect) const {
    const Rect part = intersect(area_, rect);
    return part.empty() ? Canvas(corner_, stride_, {}) : Canvas(at(part.x, part.y), stride_, part);
}

void Canvas::fill(uint32_t colour) const {
    pixman_fill(corner_, stride_, 32, 0, 0, area_.width, area_.height, colour);
}

void Canvas::blend(uint32_t colour) const {
    if (colour >> 24 == 0xff) {
        fill(colour);
    } else if (colour != 0) {
        composite_over(*this, solid(colour), nullptr, {});
    }
}

// The transform starts from the canvas's origin and not from its area's corner, so that it rounds
// alike whichever part is painted.
void Canvas::blend(const Texture& texture) const {
    const auto& [xx, xy, x0, yx, yy, y0] = texture.map;
    const Image source = view_of(texture.bitmap.row(texture.src.y) + texture.src.x,
                                 texture.src.extent(), texture.bitmap.size.width);
    const auto alpha = static_cast<uint32_t>(std::lround(texture.opacity * 255));
    const Image mask = alpha < 255 ? solid(alpha << 24) : nullptr;
    pixman_image_set_repeat(source.get(), PIXMAN_REPEAT_PAD);

    const Point shift{static_cast<int>(x0), static_cast<int>(y0)};
    if (xx == 1 && yy == 1 && xy == 0 && yx == 0 && x0 == shift.x && y0 == shift.y) {
        composite_over(*this, source, mask, {area_.x + shift.x, area_.y + shift.y});
        return;
    }
    const pixman_transform_t transform{{{to_fixed(xx), to_fixed(xy), to_fixed(x0)},
                                        {to_fixed(yx), to_fixed(yy), to_fixed(y0)},
                                        {0, 0, pixman_fixed_1}}};
    pixman_image_set_transform(source.get(), &transform);
    pixman_image_set_filter(
        source.get(), texture.smooth ? PIXMAN_FILTER_BILINEAR : PIXMAN_FILTER_NEAREST, nullptr, 0);
    composite_over(*this, source, mask, area_.origin());
}

// pixman's conversions may read the destination, and they round down.
void Target::write(const Canvas& canvas) const {
    const Rect& area = canvas.area();
    for (int y = area.y; y < area.bottom(); ++y) {
        const uint32_t* const from = canvas.at(area.x, y);
        std::byte* const row = pixels + ptrdiff_t{y} * pitch;
        if (by_coverage) {
            std::transform(from, from + area.width, reinterpret_cast<uint32_t*>(row) + area.x,
                           unpremultiply);
            continue;
        }
        if (!rgb565) {
            std::memcpy(row + area.x * sizeof *from, from, area.width * sizeof *from);
            continue;
        }
        uint16_t* const to = reinterpret_cast<uint16_t*>(row) + area.x;
        for (int x = 0; x < area.width; ++x) {
            const auto narrow = [&](int shift, uint32_t most) {
                return ((from[x] >> shift & 0xff) * most + 127) / 255;
            };
            to[x] =
                static_cast<uint16_t>(narrow(16, 31) << 11 | narrow(8, 63) << 5 | narrow(0, 31));
        }
    }
}

}  // namespace vitrine::cpu
