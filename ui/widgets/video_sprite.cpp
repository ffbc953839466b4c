#include "ui/widgets/video_sprite.h"

#include <atomic>

#include "ui/video/frame_sampling.h"
#include "ui/video/player_pool.h"
#include "ui/widgets/video_fill.h"

namespace vitrine::ui {

VideoClient::VideoClient() {
    static std::atomic<uint64_t> last = 0;
    id = ++last;
}

// `sprite` comes with the widget's box as its dst.
void emit_video_sprite(const Clip& clip, Time start, const ImageFit& image_fit,
                       const VideoClient& client, Sprite sprite, SpriteSink& sink,
                       DrawContext& context) {
    const VideoPlayerPool::Lookup found =
        context.services.video_players.show(clip, start, client.id, context.is_prefetch, context);
    sink.wants_fallback = sink.wants_fallback || found.unavailable;
    if (!found.timed_frame) {
        return;
    }
    const TimedFrame& timed_frame = *found.timed_frame;
    const Rect frame = round_edges(sprite.dst);
    const Rect all =
        place_picture(displayed_size(timed_frame),
                      {image_fit.fit, image_fit.align, image_fit.valign, frame, frame, 1, 0});
    if (intersect(all, frame).empty()) {
        return;
    }

    if (image_fit.fills_with_blur && !all.contains(frame)) {
        sink.sprites.push_back(
            video_fill_sprite(sprite, timed_frame, displayed_size(timed_frame), sink));
    }
    context.plays.insert({"video", clip.file ? clip.file->typed : "stream", start});
    sprite.all = to_box(whole(timed_frame.orientation.apply(timed_frame.frame->size)));
    sprite.dst = to_box(intersect(all, frame));
    sprite.src = Transform::between(to_box(all), sprite.all).apply(sprite.dst);
    sprite.density = 1;
    sprite.is_video = true;
    sprite.draw = [timed_frame](DrawRecorder& recorder, DrawContext&) {
        recorder.fill_all(timed_frame.frame, timed_frame.orientation);
    };

    // The sprite that it replaces still holds its frame, so no new frame has that address.
    sprite.version = reinterpret_cast<uintptr_t>(timed_frame.frame.get());
    sink.sprites.push_back(std::move(sprite));
}

}  // namespace vitrine::ui
