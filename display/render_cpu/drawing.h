#pragma once

#include "display/frame/layer_frame.h"
#include "display/render_cpu/canvas.h"

namespace vitrine::cpu {

// Paints a draw list onto a canvas that has its coordinates. `video` stands in for its frame.
void paint_drawing(const Canvas& canvas, const Drawing& drawing, const Bitmap* video);

}  // namespace vitrine::cpu
