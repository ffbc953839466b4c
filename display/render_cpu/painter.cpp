#include "display/render_cpu/painter.h"

#include <algorithm>
#include <utility>

#include "display/render_cpu/drawing.h"
#include "display/render_cpu/yuv.h"
#include "display/geometry/damage.h"

namespace vitrine::cpu {
namespace {

// 128 KiB, which the second-level cache of a Raspberry Pi Zero just holds.
constexpr int strip_pixels = 32 << 10;

bool needs_image(const Part& part, const LayerShape& shape) {
    return !part.is_plain() || scrolls(part, shape);
}

Affine map_of(const Part& part) {
    const double x = static_cast<double>(part.src.width) / part.dst.width;
    const double y = static_cast<double>(part.src.height) / part.dst.height;
    return {.xx = x, .yy = y};
}

}  // namespace

void Painter::note_changes(std::span<const LayerPicture> layers) {
    for (auto entry = keeps_.begin(); entry != keeps_.end();) {
        const auto layer = std::find_if(layers.begin(), layers.end(), [&](const LayerPicture& one) {
            return one.id == entry->first;
        });
        if (layer == layers.end()) {
            entry = keeps_.erase(entry);
        } else {
            entry->second.stale = coarsen(entry->second.stale | layer->dirty);
            ++entry;
        }
    }
}

int64_t Painter::paint(const Target& target, const Region& region, std::span<const Part> parts,
                       std::span<const LayerPicture> layers) {
    int64_t pixels = region.area();
    for (const Part& part : parts) {
        if (needs_image(part, layers[part.layer].shape) && region.overlaps(part.dst)) {
            pixels += update_image(layers[part.layer]);
        }
    }
    for (const Rect& rect : region.rects()) {
        paint_rect(target, rect, parts, layers);
    }
    return pixels;
}

void Painter::paint_rect(const Target& target, const Rect& rect, std::span<const Part> parts,
                         std::span<const LayerPicture> layers) {
    std::vector<Coat> coats;
    bool covered = false;
    for (auto part = parts.rbegin(); part != parts.rend() && !covered; ++part) {
        const LayerPicture& layer = layers[part->layer];
        if (!overlap(rect, part->dst)) {
            continue;
        }
        covered = layer.shape.opaque && part->opacity == 1 && part->dst.contains(rect);
        if (needs_image(*part, layer.shape)) {
            coats.push_back({&*part, &keeps_.at(layer.id).image});
            continue;
        }
        Coat& coat = coats.emplace_back(Coat{&*part, nullptr});
        const Rect wanted = part->in_layer(rect);
        for (const Drawing& drawing : layer.drawings) {
            if (overlap(drawing.bounds, wanted)) {
                coat.drawings.push_back(&drawing);
            }
        }
    }

    if (covered && coats.size() == 1 && coats[0].image != nullptr && coats[0].part->is_plain()) {
        const Rect src = coats[0].part->in_layer(rect);
        target.write(Canvas(*coats[0].image).clipped(src).moved(rect.x - src.x, rect.y - src.y));
        return;
    }
    const int rows = std::clamp(strip_pixels / rect.width, 1, rect.height);
    strip_.resize(std::max(strip_.size(), size_t{1} * rows * rect.width));
    for (int y = rect.y; y < rect.bottom(); y += rows) {
        const Canvas strip(strip_.data(), rect.width,
                           intersect(rect, {rect.x, y, rect.width, rows}));
        strip.fill(0);
        std::for_each(coats.rbegin(), coats.rend(), [&](const Coat& coat) { apply(strip, coat); });
        target.write(strip);
    }
}

void Painter::apply(const Canvas& strip, const Coat& coat) {
    const Part& part = *coat.part;
    const Canvas canvas = strip.clipped(part.dst).moved(-part.dst.x, -part.dst.y);
    if (canvas.area().empty()) {
        return;
    }
    if (coat.image != nullptr) {
        canvas.blend({*coat.image, part.src, map_of(part), true, part.opacity});
    }
    for (const Drawing* drawing : coat.drawings) {
        paint_drawing(canvas.moved(part.src.x, part.src.y), *drawing, video_of(part.id, *drawing));
    }
}

int64_t Painter::update_image(const LayerPicture& layer) {
    Keep& keep = keeps_[layer.id];
    if (keep.image.size != layer.shape.size) {
        keep.image = Bitmap::transparent(layer.shape.size);
        keep.stale = whole(layer.shape.size);
    }
    const Region stale = std::exchange(keep.stale, {});
    for (const Rect& rect : stale.rects()) {
        const Canvas canvas = Canvas(keep.image).clipped(rect);
        canvas.fill(0);
        for (const Drawing& drawing : layer.drawings) {
            if (overlap(drawing.bounds, rect)) {
                paint_drawing(canvas, drawing, video_of(layer.id, drawing));
            }
        }
    }
    return stale.area();
}

const Bitmap* Painter::video_of(uint64_t layer, const Drawing& drawing) {
    if (!drawing.frame) {
        return nullptr;
    }
    Keep& keep = keeps_[layer];
    if (keep.frame.lock() != drawing.frame) {
        convert_to_rgb(*drawing.frame, keep.video);
        keep.frame = drawing.frame;
    }
    return &keep.video;
}

}  // namespace vitrine::cpu
