#include "display/frame/layer_frame.h"

namespace vitrine {

Rect clip_of(const ImDrawCmd& command) {
    const ImVec4& clip = command.ClipRect;
    return round_edges({clip.x, clip.y, clip.z - clip.x, clip.w - clip.y});
}

}  // namespace vitrine
