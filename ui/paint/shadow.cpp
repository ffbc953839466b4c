#include "ui/paint/shadow.h"

#include <algorithm>
#include <cmath>

#include "ui/paint/blur.h"
#include "ui/paint/pixels.h"

namespace vitrine::ui {
namespace {

Rect grown(const Rect& rect, int by) {
    return {rect.x - by, rect.y - by, rect.width + 2 * by, rect.height + 2 * by};
}

// How strong a shadow is at each pixel of the image, from 0 to 255.
class ShadowMask {
public:
    // `alpha_at` tells how opaque the thing that casts the shadow is, at a pixel of `caster`.
    template <class AlphaAt>
    ShadowMask(const DrawRecorder& recorder, const Rect& caster, const Shadow& shadow,
               const AlphaAt& alpha_at)
        : color_(premultiplied(shadow.color)) {
        constexpr double widest_sigma = 500;  // which bounds the memory, however far one zooms in
        const double sigma = std::min(shadow.blur / 2 * recorder.scale(), widest_sigma);
        const int reach = blur_reach(sigma);
        const auto dx = static_cast<int>(std::lround(shadow.x * recorder.scale()));
        const auto dy = static_cast<int>(std::lround(shadow.y * recorder.scale()));
        const Rect moved = translate(caster, dx, dy);
        visible_ = intersect(grown(moved, reach), recorder.image());
        if (visible_.empty()) {
            return;
        }

        area_ = intersect(grown(moved, reach + 1), grown(visible_, reach));
        levels_.resize(area_.extent().area());
        const Rect solid = intersect(moved, area_);
        for (int y = solid.y; y < solid.bottom(); ++y) {
            for (int x = solid.x; x < solid.right(); ++x) {
                levels_[index_of(x, y)] = alpha_at(Point{x - dx, y - dy});
            }
        }
        blur(levels_, area_.extent(), 1, sigma);
    }

    [[nodiscard]] const Rect& visible() const { return visible_; }

    // `share_at` tells how much of the shadow is drawn at a pixel, from 0 to 1.
    template <class ShareAt>
    [[nodiscard]] PlacedBitmap paint(const Rect& part, const ShareAt& share_at) const {
        if (part.empty()) {
            return {};
        }
        Bitmap bitmap = Bitmap::transparent(part.extent());
        for (int y = part.y; y < part.bottom(); ++y) {
            for (int x = part.x; x < part.right(); ++x) {
                const double level = levels_[index_of(x, y)] * share_at(Point{x, y}) * 256 / 255;
                bitmap.row(y - part.y)[x - part.x] =
                    scaled_pixel(color_, static_cast<uint32_t>(std::lround(level)));
            }
        }
        return {std::make_shared<const Bitmap>(std::move(bitmap)), part.origin()};
    }

private:
    [[nodiscard]] size_t index_of(int x, int y) const {
        return static_cast<size_t>(y - area_.y) * area_.width + (x - area_.x);
    }

    uint32_t color_;
    Rect visible_;
    Rect area_;  // of `levels_`
    std::vector<uint8_t> levels_;
};

}  // namespace

// Only a frame around the box is kept, so a large panel's shadow needs little memory.
void draw_box_shadow(DrawRecorder& recorder, const Box& box, double radius, const Shadow& shadow) {
    const Rect shape = recorder.pixels(box);
    if (shape.empty()) {
        return;
    }
    radius = std::min(radius * recorder.scale(), std::min(shape.width, shape.height) / 2.0);
    const ShadowMask mask(recorder, shape, shadow, [&](Point pixel) {
        return static_cast<uint8_t>(255 * rounded_coverage(pixel, shape, radius));
    });

    // A round corner cuts off less than a third of its radius along the diagonal.
    const Rect hidden = grown(shape, -static_cast<int>(std::ceil(radius / 3 + 1)));
    const Region frame = hidden.empty() ? Region(mask.visible()) : Region(mask.visible()) - hidden;
    for (const Rect& side : frame.rects()) {
        recorder.stamp(mask.paint(
            side, [&](Point pixel) { return 1 - rounded_coverage(pixel, shape, radius); }));
    }
}

void draw_stamp_shadow(DrawRecorder& recorder, const PlacedBitmap& stamp, const Shadow& shadow) {
    if (!stamp.bitmap) {
        recorder.stamp({});
        return;
    }
    const ShadowMask mask(recorder, stamp.rect(), shadow, [&](Point pixel) {
        const uint32_t* const row = stamp.bitmap->row(pixel.y - stamp.at.y);
        return static_cast<uint8_t>(row[pixel.x - stamp.at.x] >> 24);
    });
    recorder.stamp(mask.paint(mask.visible(), [](Point) { return 1.0; }));
}

}  // namespace vitrine::ui
