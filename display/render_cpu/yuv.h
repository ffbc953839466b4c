#pragma once

#include "display/frame/bitmap.h"
#include "display/frame/video_frame.h"

namespace vitrine::cpu {

// Converts as the GPU does, with filtered chroma. It reuses the memory of `rgb`. A frame that
// cannot be mapped is black.
void convert_to_rgb(const VideoFrame& frame, Bitmap& rgb);

}  // namespace vitrine::cpu
