#include "ui/widgets/video_sprite.h"

#include <algorithm>
#include <cmath>

#include "ui/video/player_pool.h"

namespace vitrine::ui {
namespace {

// In square pixels, and upright.
Extent displayed_size(const Still& still) {
    const double width = still.frame->size.width * std::clamp(still.pixel_aspect, 0.1, 10.0);
    return still.orientation.apply(
        Extent{std::max(static_cast<int>(std::lround(width)), 1), still.frame->size.height});
}

}  // namespace

// `sprite` comes with the widget's box as its dst.
void cast_clip(const Clip& clip, Time start, const Widget& viewer, const Framing& framing,
               Sprite sprite, Stage& stage, Moment& moment) {
    const Projector::Showing showing = moment.setting.projector->show(clip, start, &viewer, moment);
    stage.wants_fallback = stage.wants_fallback || showing.unavailable;
    if (!showing.still) {
        return;
    }
    const Still& still = *showing.still;
    const Rect frame = round_edges(sprite.dst);
    const Rect all = place_picture(
        displayed_size(still), {framing.fit, framing.align, framing.valign, frame, frame, 1, 0});
    if (intersect(all, frame).empty()) {
        return;
    }

    moment.plays.insert({"video", clip.file ? clip.file->typed : "stream", start});
    sprite.all = to_box(whole(still.orientation.apply(still.frame->size)));
    sprite.dst = to_box(intersect(all, frame));
    sprite.src = Transform::between(to_box(all), sprite.all).apply(sprite.dst);
    sprite.density = 1;
    sprite.is_video = true;
    sprite.draw = [still](Sketch& sketch, Moment&) {
        sketch.fill_all(still.frame, still.orientation);
    };

    // The sprite that it replaces still holds its frame, so no new frame has that address.
    sprite.version = reinterpret_cast<uintptr_t>(still.frame.get());
    stage.sprites.push_back(std::move(sprite));
}

}  // namespace vitrine::ui
