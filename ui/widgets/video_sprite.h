#pragma once

#include "ui/image/image_cache.h"
#include "ui/model/widget.h"
#include "ui/video/clip.h"

// What the widgets that play video share.
namespace vitrine::ui {

// Stages the picture of a clip that started at `start`, as an image of the video's own size. If the
// clip is unavailable, it asks the stage for the widget's fallback.
void emit_video_sprite(const Clip& clip, Time start, const Widget& viewer,
                       const ImageFit& image_fit, Sprite sprite, SpriteSink& sink,
                       DrawContext& context);

}  // namespace vitrine::ui
