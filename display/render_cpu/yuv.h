#pragma once

#include "display/buffer/image_buffer.h"
#include "display/render_cpu/canvas.h"

namespace vitrine::cpu {

// Fills the canvas with the part of the frame that has the same coordinates. It converts as the GPU
// does, with filtered chroma. A frame that cannot be mapped is black. The canvas is never read.
void convert_to_rgb(const ImageBuffer& frame, const Canvas& canvas);

}  // namespace vitrine::cpu
