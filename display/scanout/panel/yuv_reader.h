#pragma once

#include <optional>

#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// Where byte `x` of row `y` of a plane lies in a buffer. Nothing for a modifier that is not known.
[[nodiscard]] std::optional<size_t> locate_byte(const BufferLayout& layout, size_t plane, size_t x,
                                                size_t y);

// Reads a linear NV12 or YUV420 buffer as a display controller does, with filtered chroma. The
// result is rows of 0xAARRGGBB.
[[nodiscard]] std::vector<std::vector<uint32_t>> read_yuv(const Buffer& buffer, YuvColours colours);

}  // namespace vitrine::scanout
