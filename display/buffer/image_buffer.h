#pragma once

#include <array>
#include <cstddef>
#include <functional>

#include "display/geometry/buffer_format.h"
#include "display/geometry/rect.h"

namespace vitrine {

// A finished picture from outside, such as a decoded frame, where its producer left it. It is NV12
// or YUV420. The producer gets the memory back when the last copy of `map` is gone.
struct ImageBuffer {
    struct Plane {
        int stride = 0;     // in bytes
        int dma_buf = -1;   // holds the plane, if it is not negative
        size_t offset = 0;  // in the dma-buf
    };

    Extent size;
    BufferFormat format;
    std::array<Plane, 3> planes;

    // Gives the CPU a plane's first row, or null. The rows lie `stride` apart whatever the
    // modifier, so tiles are copied for this. Any dma-buf may be slow to read.
    std::function<const uint8_t*(size_t plane)> map;

    bool chroma_at_left = true;  // on the even columns, as in H.264; else between columns

    [[nodiscard]] bool is_interleaved() const { return format.layout.fourcc == fourcc_nv12; }
    [[nodiscard]] size_t plane_count() const { return is_interleaved() ? 2 : 3; }
    [[nodiscard]] Extent size_of(size_t plane) const {
        return plane == 0 ? size : Extent{(size.width + 1) / 2, (size.height + 1) / 2};
    }
    [[nodiscard]] int bytes_per_sample(size_t plane) const {
        return is_interleaved() && plane == 1 ? 2 : 1;
    }
    [[nodiscard]] bool is_in_dma_bufs() const;

    // Rows that give red, green and blue from (Y, Cb, Cr, 1), with all values from 0 to 1.
    [[nodiscard]] std::array<std::array<float, 4>, 3> to_rgb() const;
};

// Memory for an NV12 picture. It may be write-combined, so it is never read.
struct Nv12Target {
    uint8_t* luma = nullptr;
    uint8_t* chroma = nullptr;
    int stride = 0;  // of both, in bytes
};

// A picture that cannot be mapped comes out black.
void copy_as_nv12(const ImageBuffer& image, const Nv12Target& target);

}  // namespace vitrine
