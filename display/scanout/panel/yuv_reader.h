#pragma once

#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// Reads a linear NV12 or YUV420 buffer as a display controller does, with filtered chroma. The
// result is rows of 0xAARRGGBB.
[[nodiscard]] std::vector<std::vector<uint32_t>> read_yuv(const Buffer& buffer, YuvColours colours);

}  // namespace vitrine::scanout
