#pragma once

#include "ui/model/widget.h"
#include "ui/video/playback.h"

namespace vitrine::ui {

// The blurred fill that lies under a video's frame. `video` is that frame's sprite before it is
// fitted, so its `dst` is the widget's box. `displayed` is the frame's size in square pixels.
[[nodiscard]] Sprite video_fill_sprite(const Sprite& video, const TimedFrame& timed_frame,
                                       Extent displayed, const SpriteSink& sink);

}  // namespace vitrine::ui
