#pragma once

#include <array>
#include <functional>

#include "display/geometry/rect.h"

namespace vitrine {

// A decoded frame, where its decoder left it: 8-bit YCbCr, with chroma at half size both ways.
struct VideoFrame {
    struct Plane {
        int stride = 0;     // in bytes
        int dma_buf = -1;   // holds it in linear rows, if it is not negative
        size_t offset = 0;  // in that
    };

    Extent size;
    bool interleaved = false;  // NV12, whose second plane has Cb and Cr; else I420
    std::array<Plane, 3> planes;

    // Gives the CPU a plane's first row, or null. For a dma-buf that may be slow.
    std::function<const uint8_t*(size_t plane)> map;

    double red_weight = 0.2126;  // Kr and Kb; these are BT.709's
    double blue_weight = 0.0722;
    bool full_range = false;
    bool chroma_at_left = true;  // on the even columns, as in H.264; else between columns

    [[nodiscard]] size_t plane_count() const { return interleaved ? 2 : 3; }
    [[nodiscard]] Extent size_of(size_t plane) const;
    [[nodiscard]] int bytes_per_sample(size_t plane) const {
        return interleaved && plane == 1 ? 2 : 1;
    }

    // Rows that give red, green and blue from (Y, Cb, Cr, 1), with all values from 0 to 1.
    [[nodiscard]] std::array<std::array<float, 4>, 3> to_rgb() const;
};

}  // namespace vitrine
