#pragma once

#include "ui/video/video_module.h"

namespace vitrine::ui {

// The frame's size in square pixels, upright.
[[nodiscard]] Extent displayed_size(const TimedFrame& timed_frame);

// Makes a small upright picture of `crop`, which is a part of the displayed size. It reads one
// sample of the frame for each of its own pixels. A frame that the CPU cannot read gives black.
[[nodiscard]] Bitmap sample_frame(const TimedFrame& timed_frame, const Box& crop, Extent size);

}  // namespace vitrine::ui
