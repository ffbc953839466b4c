#pragma once

#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// The facts about a frame on which a driver's verdict depends. It keeps no buffer alive.
//
// Two things are left out, so that a ticker's or a fade's steps need no test of their own: where
// src lies within its buffer, and the exact alpha of a translucent plane.
class Arrangement {
public:
    void assign(const Frame& frame);
    [[nodiscard]] bool matches(const Frame& frame) const;

private:
    struct PlaneFacts {
        uint32_t plane = 0;
        Extent buffer_size;
        uint32_t format = 0;
        uint64_t modifier = 0;
        Extent src_size;
        Rect dst;
        Rotation rotation = Rotation::none;
        Blend blend = Blend::opaque;
        bool translucent = false;
        YuvColours colours;
        Point chroma_phase;  // some drivers refuse a YUV src that starts on an odd pixel

        bool operator==(const PlaneFacts&) const = default;
    };

    [[nodiscard]] static PlaneFacts facts_of(const PlaneState& state);

    Mode mode_;
    bool powered_ = false;
    std::vector<PlaneFacts> planes_;
};

}  // namespace vitrine::scanout
