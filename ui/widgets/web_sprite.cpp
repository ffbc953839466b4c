#include "ui/widgets/web_sprite.h"

#include <cmath>

#include "ui/web/page_pool.h"

namespace vitrine::ui {

bool emit_web_sprite(const WebPageSpec& page, Time turn, Sprite sprite, SpriteSink& sink,
                     DrawContext& context) {
    // The size is rounded up and the excess is cut off, so the picture is never scaled.
    const auto pixels = [&](double length) {
        return static_cast<int>(std::ceil(std::min(length * sink.steady_scale, 1e6) - 1e-6));
    };
    const Extent size{pixels(sprite.dst.width), pixels(sprite.dst.height)};
    if (size.width <= 0 || size.height <= 0) {
        return true;
    }
    const WebPagePool::Lookup found = context.services.web_pages.show(page, size, sink.steady_scale,
                                                                      context.is_prefetch, context);
    if (!found.picture) {
        return !found.unavailable;
    }

    context.plays.insert({"web", page.name(), turn});
    sprite.all = sprite.src = to_box(whole(size));
    sprite.density = 1;
    sprite.draw = [found, all = sprite.all](DrawRecorder& recorder, DrawContext& drawing) {
        recorder.fill_all(Color{0, 0, 0, 255});
        for (const PlacedBitmap& tile : found.picture->tiles) {
            recorder.stamp(tile);
        }
        if (!found.input.expired()) {
            drawing.hit_areas.push_back({.id = drawing.node_id(), .box = all, .page = found.input});
        }
    };

    // The sprite that it replaces still holds its picture, so no new picture has that address.
    sprite.version = reinterpret_cast<uintptr_t>(found.picture.get());
    sink.sprites.push_back(std::move(sprite));
    return true;
}

}  // namespace vitrine::ui
