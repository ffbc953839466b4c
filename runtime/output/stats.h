#pragma once

#include <cstdint>

namespace vitrine::runtime {

// What all screens together have done. The counts leave out each screen's first frame.
struct Stats {
    int64_t frames = 0;
    int64_t pixels_painted = 0;
    int64_t pixels_presented = 0;
    int64_t recoveries = 0;        // restarts of a screen or of the renderer
    int64_t missed_refreshes = 0;  // refreshes without a new frame, while something moved
    int64_t pixels_in_full = 0;    // what the frames would have sent without damage tracking
    int64_t layouts_shown = 0;     // how often a layout has come onto a screen, or come back
    uint64_t scanout_bytes = 0;    // the most that scanout buffers have held at once
};

}  // namespace vitrine::runtime
