#pragma once

#include "display/buffer/image_buffer.h"
#include "display/frame/bitmap.h"

namespace vitrine::cpu {

// Converts as the GPU does, with filtered chroma. It reuses the memory of `rgb`. A frame that
// cannot be mapped is black.
void convert_to_rgb(const ImageBuffer& frame, Bitmap& rgb);

}  // namespace vitrine::cpu
