#pragma once

#include "ui/image/image_cache.h"
#include "ui/model/widget.h"
#include "ui/video/clip.h"

// What the widgets that play video share.
namespace vitrine::ui {

// Tells the players which instance of a widget asks, so that it can keep its last picture until the
// next clip's first is ready. It belongs in the node's state.
struct VideoClient {
    VideoClient();

    uint64_t id;
};

// Emits the picture of a clip that started at `start`, as an image of the video's own size. If the
// clip is unavailable, it asks for the widget's fallback.
void emit_video_sprite(const Clip& clip, Time start, const ImageFit& image_fit,
                       const VideoClient& client, Sprite sprite, SpriteSink& sink,
                       DrawContext& context);

}  // namespace vitrine::ui
