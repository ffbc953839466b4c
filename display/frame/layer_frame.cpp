#include "display/frame/layer_frame.h"

#include <algorithm>

namespace vitrine {

Rect clip_of(const ImDrawCmd& command) {
    const ImVec4& clip = command.ClipRect;
    return round_edges({clip.x, clip.y, clip.z - clip.x, clip.w - clip.y});
}

const ImageBuffer* plain_frame_of(const Drawing& drawing, Extent image) {
    if (!drawing.frame || drawing.frame->size != image || drawing.bounds != whole(image)) {
        return nullptr;
    }
    const auto is_in_place = [&](const ImDrawVert& corner) {
        return corner.pos.x == corner.uv.x * static_cast<float>(image.width) &&
               corner.pos.y == corner.uv.y * static_cast<float>(image.height);
    };
    const ImVector<ImDrawVert>& corners = drawing.list->VtxBuffer;
    return corners.Size == 4 && std::all_of(corners.begin(), corners.end(), is_in_place)
               ? drawing.frame.get()
               : nullptr;
}

}  // namespace vitrine
