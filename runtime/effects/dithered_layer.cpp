#include "runtime/effects/dithered_layer.h"

namespace vitrine::runtime {
namespace {

constexpr Extent tile_size{128, 64};

Region grown(const Region& region, int margin) {
    if (margin == 0) {
        return region;
    }
    Region result;
    for (const Rect& rect : region.rects()) {
        result |= from_edges(rect.x - margin, rect.y - margin, rect.right() + margin,
                             rect.bottom() + margin);
    }
    return result;
}

ui::Recording recording_of(const PlacedBitmap& tile, const ui::ImageMapping& mapping) {
    ui::DrawRecorder recorder(mapping);
    recorder.stamp(tile, true);
    return std::move(recorder).finish();
}

}  // namespace

DitheredLayer::DitheredLayer(Extent screen, ColourLevels levels)
    : levels_(levels),
      ditherer_(levels),
      composed_(Bitmap::transparent(screen)),
      content_({.size = screen}) {
    std::vector<ui::Recording> slots;
    for (int y = 0; y < screen.height; y += tile_size.height) {
        for (int x = 0; x < screen.width; x += tile_size.width) {
            const Rect rect = intersect(translate(whole(tile_size), x, y), whole(screen));
            tiles_.push_back(
                {std::make_shared<Bitmap>(Bitmap::transparent(rect.extent())), rect.origin()});
            slots.push_back(recording_of(tiles_.back(), content_.mapping()));
        }
    }
    content_.put_all(std::move(slots));
}

LayerFrame DitheredLayer::update(std::span<const LayerFrame> layers) {
    const Rect all = whole(screen());
    std::vector<ComposedLayer> parts = all_in_one(screen(), layers);
    const Region damage = parts_ ? damage_between(*parts_, parts, layers) & all : Region(all);
    parts_ = std::move(parts);

    painter_.note_changes(layers);
    const cpu::Target target{reinterpret_cast<std::byte*>(composed_.pixels.data()), screen(),
                             screen().width * 4};
    painter_.paint(target, damage, *parts_, layers);

    const Region changed = grown(damage, ditherer_.reach());
    for (size_t index = 0; index < tiles_.size(); ++index) {
        if (changed.overlaps(tiles_[index].rect())) {
            update_tile(index, changed);
        }
    }
    return {
        .id = content_.id(),
        .name = "dithered",
        .shape = {.size = screen(), .src = all, .dst = all, .opaque = true, .changes = true},
        .drawings = content_.drawings(),
        .dirty = content_.dirty(),
    };
}

// The content compares the old tile with the new, so only pixels that really differ are sent.
void DitheredLayer::update_tile(size_t index, const Region& changed) {
    PlacedBitmap& tile = tiles_[index];
    auto bitmap = std::make_shared<Bitmap>(*tile.bitmap);
    for (const Rect& rect : (changed & tile.rect()).rects()) {
        ditherer_.dither(composed_, rect, *bitmap, tile.at);
    }
    tile.bitmap = std::move(bitmap);
    content_.put(index, recording_of(tile, content_.mapping()));
}

}  // namespace vitrine::runtime
