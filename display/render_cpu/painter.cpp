#include "display/render_cpu/painter.h"

#include <algorithm>
#include <utility>

#include "display/geometry/damage.h"
#include "display/render_cpu/drawing.h"
#include "display/render_cpu/yuv.h"

namespace vitrine::cpu {
namespace {

// 128 KiB, which the second-level cache of a Raspberry Pi Zero just holds.
constexpr int strip_pixels = 32 << 10;

bool needs_image(const ComposedLayer& part, const LayerShape& shape) {
    return !part.is_hole && (!part.is_plain() || scrolls(part, shape));
}

Affine map_of(const ComposedLayer& part) {
    const double x = static_cast<double>(part.src.width) / part.dst.width;
    const double y = static_cast<double>(part.src.height) / part.dst.height;
    return {.xx = x, .yy = y};
}

}  // namespace

void Painter::note_changes(std::span<const LayerFrame> layers) {
    for (auto entry = caches_.begin(); entry != caches_.end();) {
        const auto layer = std::find_if(layers.begin(), layers.end(), [&](const LayerFrame& one) {
            return one.id == entry->first;
        });
        if (layer == layers.end()) {
            entry = caches_.erase(entry);
        } else {
            entry->second.stale = coarsen(entry->second.stale | layer->dirty);
            ++entry;
        }
    }
}

int64_t Painter::paint(const Target& target, const Region& region,
                       std::span<const ComposedLayer> parts, std::span<const LayerFrame> layers) {
    int64_t pixels = region.area();
    for (const ComposedLayer& part : parts) {
        if (needs_image(part, layers[part.layer].shape) && region.overlaps(part.dst)) {
            pixels += update_image(layers[part.layer]);
        }
    }
    if (const Rect bounds = region.bounds(); !bounds.empty() && region == Region(bounds)) {
        paint_rect(target, bounds, parts, layers);  // listing the rectangles would allocate
        return pixels;
    }
    for (const Rect& rect : region.rects()) {
        paint_rect(target, rect, parts, layers);
    }
    return pixels;
}

void Painter::paint_rect(const Target& target, const Rect& rect,
                         std::span<const ComposedLayer> parts, std::span<const LayerFrame> layers) {
    items_.clear();
    bool covered = false;
    for (auto part = parts.rbegin(); part != parts.rend() && !covered; ++part) {
        const LayerFrame& layer = layers[part->layer];
        if (!overlap(rect, part->dst)) {
            continue;
        }
        covered = layer.shape.opaque && part->opacity == 1 && part->dst.contains(rect);
        if (part->is_hole) {
            items_.push_back({&*part, nullptr, nullptr});
            continue;
        }
        if (needs_image(*part, layer.shape)) {
            items_.push_back({&*part, &caches_.at(layer.id).image, nullptr});
            continue;
        }
        const Rect wanted = part->in_layer(rect);
        for (auto drawing = layer.drawings.rbegin(); drawing != layer.drawings.rend(); ++drawing) {
            if (overlap(drawing->bounds, wanted)) {
                items_.push_back({&*part, nullptr, &*drawing});
            }
        }
    }

    if (covered && items_.size() == 1 && items_[0].image != nullptr && items_[0].part->is_plain()) {
        const Rect src = items_[0].part->in_layer(rect);
        target.write(Canvas(*items_[0].image).clipped(src).moved(rect.x - src.x, rect.y - src.y));
        return;
    }
    const int rows = std::clamp(strip_pixels / rect.width, 1, rect.height);
    strip_.resize(std::max(strip_.size(), size_t{1} * rows * rect.width));
    for (int y = rect.y; y < rect.bottom(); y += rows) {
        const Canvas strip(strip_.data(), rect.width,
                           intersect(rect, {rect.x, y, rect.width, rows}));
        if (convert_in_place(target, strip.area(), layers)) {
            continue;
        }
        strip.fill(0);
        std::for_each(items_.rbegin(), items_.rend(),
                      [&](const PaintItem& item) { apply(strip, item); });
        target.write(strip);
    }
}

// Where nothing lies over a video, its frame needs no blending and so no strip.
bool Painter::convert_in_place(const Target& target, const Rect& rect,
                               std::span<const LayerFrame> layers) const {
    const auto top = std::ranges::find_if(
        items_, [&](const PaintItem& item) { return overlap(item.part->dst, rect); });
    if (top == items_.end() || top->drawing == nullptr || !top->part->dst.contains(rect) ||
        target.rgb565 ||
        plain_frame_of(*top->drawing, layers[top->part->layer].shape.size) == nullptr) {
        return false;
    }
    auto* const row = reinterpret_cast<uint32_t*>(target.pixels + ptrdiff_t{rect.y} * target.pitch);
    convert_to_rgb(*top->drawing->frame,
                   Canvas(row + rect.x, target.pitch / 4, top->part->in_layer(rect)));
    return true;
}

void Painter::apply(const Canvas& strip, const PaintItem& item) {
    const ComposedLayer& part = *item.part;
    const Canvas canvas = strip.clipped(part.dst).moved(-part.dst.x, -part.dst.y);
    if (canvas.area().empty()) {
        return;
    }
    if (part.is_hole) {
        canvas.fill(0);
    } else if (item.image != nullptr) {
        canvas.blend({*item.image, part.src, map_of(part), true, part.opacity});
    } else {
        draw(canvas.moved(part.src.x, part.src.y), part.id, *item.drawing);
    }
}

int64_t Painter::update_image(const LayerFrame& layer) {
    LayerCache& cache = caches_[layer.id];
    if (cache.image.size != layer.shape.size) {
        cache.image = Bitmap::transparent(layer.shape.size);
        cache.stale = whole(layer.shape.size);
    }
    const Region stale = std::exchange(cache.stale, {});
    for (const Rect& rect : stale.rects()) {
        const Canvas canvas = Canvas(cache.image).clipped(rect);
        canvas.fill(0);
        for (const Drawing& drawing : layer.drawings) {
            if (overlap(drawing.bounds, rect)) {
                draw(canvas, layer.id, drawing);
            }
        }
    }
    return stale.area();
}

// A frame that must be turned is converted whole, and kept. Any other goes straight to the canvas.
void Painter::draw(const Canvas& canvas, uint64_t layer, const Drawing& drawing) {
    if (!drawing.frame) {
        paint_drawing(canvas, drawing, nullptr);
        return;
    }
    const Extent size = drawing.frame->size;
    if (plain_frame_of(drawing, size) != nullptr) {
        convert_to_rgb(*drawing.frame, canvas.clipped(whole(size)));
        return;
    }
    LayerCache& cache = caches_[layer];
    if (cache.frame.lock() != drawing.frame) {
        cache.video.size = size;
        cache.video.pixels.resize(size.area());
        convert_to_rgb(*drawing.frame, Canvas(cache.video));
        cache.frame = drawing.frame;
    }
    paint_drawing(canvas, drawing, &cache.video);
}

}  // namespace vitrine::cpu
