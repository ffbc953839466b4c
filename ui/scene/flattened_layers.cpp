#include "ui/scene/flattened_layers.h"

namespace vitrine::ui {

FlattenedLayers::FlattenedLayers(const Rect& area)
    : area_(area), content_({.size = area.extent()}) {
    constexpr Extent tile_size{512, 64};
    for (int y = area.y; y < area.bottom(); y += tile_size.height) {
        for (int x = area.x; x < area.right(); x += tile_size.width) {
            tiles_.push_back(intersect(translate(whole(tile_size), x, y), area));
        }
    }
}

void FlattenedLayers::update(std::span<const LayerFrame> layers, const Rect& hole) {
    std::vector<ComposedLayer> parts;
    for (size_t index = 0; index < layers.size(); ++index) {
        const LayerShape& shape = layers[index].shape;
        parts.push_back({index, layers[index].id, shape.src, shape.dst, shape.opacity});
    }
    Region damage = damage_between(parts_, parts, layers);
    if (hole != hole_) {
        damage |= enclose(std::exchange(hole_, hole), hole);
    }
    parts_ = std::move(parts);
    painter_.note_changes(layers);

    if (content_.drawings().empty()) {
        std::vector<Recording> all;
        all.reserve(tiles_.size());
        for (const Rect& tile : tiles_) {
            all.push_back(paint_tile(tile, layers));
        }
        content_.put_all(std::move(all));
        return;
    }
    for (size_t index = 0; index < tiles_.size(); ++index) {
        if (damage.overlaps(tiles_[index])) {
            content_.put(index, paint_tile(tiles_[index], layers));
        }
    }
}

LayerFrame FlattenedLayers::picture() const {
    return {
        .id = content_.id(),
        .shape = {.size = area_.extent(),
                  .src = whole(area_.extent()),
                  .dst = area_,
                  .opaque = !overlap(hole_, area_),
                  .changes = true,
                  .moves = true},
        .drawings = content_.drawings(),
        .dirty = content_.dirty(),
    };
}

Recording FlattenedLayers::paint_tile(const Rect& tile, std::span<const LayerFrame> layers) {
    DrawRecorder recorder(content_.mapping());
    if (hole_.contains(tile)) {
        return std::move(recorder).finish();
    }
    std::vector<ComposedLayer> parts = parts_;
    for (ComposedLayer& part : parts) {
        part.dst = translate(part.dst, -tile.x, -tile.y);
    }
    auto bitmap = std::make_shared<Bitmap>(Bitmap::transparent(tile.extent()));
    painter_.paint(
        {reinterpret_cast<std::byte*>(bitmap->pixels.data()), bitmap->size, tile.width * 4},
        whole(bitmap->size), parts, layers);
    bitmap->lay_over_black();
    cpu::Canvas(*bitmap).moved(tile.x, tile.y).clipped(hole_).fill(0);

    recorder.stamp({bitmap, {tile.x - area_.x, tile.y - area_.y}}, !overlap(hole_, tile));
    return std::move(recorder).finish();
}

}  // namespace vitrine::ui
