#include "runtime/control/screenshot.h"

namespace vitrine::runtime {

FrameSnapshot::FrameSnapshot(const Output& output) {
    if (!output.assignment()) {
        throw std::runtime_error("that screen is not plugged in");
    }
    size_ = output.assignment()->request.mode.size;
    if (output.lit_scene() == nullptr) {
        return;
    }
    rotation_ = output.lit_scene()->viewport().rotation;
    for (const LayerFrame& layer : output.lit_scene()->layer_frames()) {
        std::vector<Drawing>& copies = drawings_.emplace_back();
        for (const Drawing& drawing : layer.drawings) {
            if (drawing.list->IdxBuffer.empty()) {
                continue;  // ImGui would copy it from a null pointer
            }
            Drawing& copy =
                copies.emplace_back(Drawing{std::make_unique<ImDrawList>(drawing.list->_Data),
                                            drawing.bitmaps, drawing.frame, drawing.bounds});
            copy.list->CmdBuffer = drawing.list->CmdBuffer;
            copy.list->IdxBuffer = drawing.list->IdxBuffer;
            copy.list->VtxBuffer = drawing.list->VtxBuffer;
        }
        layers_.push_back({.id = layer.id, .shape = layer.shape, .drawings = copies});
    }
}

Bitmap FrameSnapshot::render(const OffscreenRenderer& offscreen_renderer) const {
    const int back = degrees(inverse(rotation_));
    const ui::Orientation upright{back >= 180, back == 90 || back == 180, back % 180 != 0};
    return upright.apply(offscreen_renderer(size_, layers_));
}

}  // namespace vitrine::runtime
