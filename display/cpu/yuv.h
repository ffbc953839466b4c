#pragma once

#include "display/picture/bitmap.h"
#include "display/picture/video_frame.h"

namespace vitrine::cpu {

// Converts as the GPU does, with filtered chroma. It reuses the memory of `rgb`. A frame that
// cannot be mapped is black.
void convert_to_rgb(const VideoFrame& frame, Bitmap& rgb);

}  // namespace vitrine::cpu
