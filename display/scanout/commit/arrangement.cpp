#include "display/scanout/commit/arrangement.h"

#include <algorithm>

namespace vitrine::scanout {

void Arrangement::assign(const Frame& frame) {
    mode_ = frame.mode;
    powered_ = frame.powered;
    planes_.resize(frame.planes.size());
    std::transform(frame.planes.begin(), frame.planes.end(), planes_.begin(), facts_of);
}

bool Arrangement::matches(const Frame& frame) const {
    return mode_ == frame.mode && powered_ == frame.powered &&
           std::equal(planes_.begin(), planes_.end(), frame.planes.begin(), frame.planes.end(),
                      [](const PlaneFacts& facts, const PlaneState& state) {
                          return facts == facts_of(state);
                      });
}

Arrangement::PlaneFacts Arrangement::facts_of(const PlaneState& state) {
    const BufferLayout& layout = state.buffer->layout();
    return {
        .plane = state.plane,
        .buffer_size = layout.size,
        .format = layout.format,
        .modifier = layout.modifier,
        .src_size = state.placement.src.extent(),
        .dst = state.placement.dst,
        .rotation = state.placement.rotation,
        .blend = state.placement.blend,
        .translucent = state.placement.alpha < 1,
        .colours = state.placement.colours,
        .chroma_phase = is_yuv(layout.format)
                            ? Point{state.placement.src.x % 2, state.placement.src.y % 2}
                            : Point(),
    };
}

}  // namespace vitrine::scanout
