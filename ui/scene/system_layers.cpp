#include "ui/scene/system_layers.h"

#include <cmath>

#include "ui/scene/pairing_screen.h"
#include "ui/text/text_block.h"

namespace vitrine::ui {
namespace {

Box on_canvas(const Box& on_screen, const Viewport& viewport) {
    const Box unit{0, 0, 1, 1};
    return Transform::between(viewport.from_canvas.apply(unit), unit).apply(on_screen);
}

}  // namespace

LayerDesc mouse_arrow(const std::pair<double, double>& tip, const Viewport& viewport) {
    const Box all{0, 0, 24, 32};
    const Box dst =
        on_canvas({std::round(tip.first), std::round(tip.second), all.width, all.height}, viewport);
    const auto draw = [](DrawRecorder& recorder, DrawContext&) {
        const std::vector<PointF> outline{{2, 14}, {2, 2}, {21, 20}, {11, 21}, {2, 29}, {2, 14}};
        for (const PointF& corner : outline) {
            recorder.line({{6, 16}, corner}, white, 2);
        }
        recorder.line({{5, 14}, {5, 9}, {14, 18}, {9, 18}, {5, 22}, {5, 14}}, white, 6);
        recorder.line(outline, {0, 0, 0, 255}, 2);
    };
    return {
        .name = "(mouse)",
        .look = {.geometry = {all, all, dst, dst, dst, true, 1}, .moves = true, .leaving = true},
        .draw = draw};
}

LayerDesc pairing_layer(const PairingNotice& notice, const Viewport& viewport) {
    const bool is_offline = notice.address.empty();
    Box dst = on_canvas(to_box(viewport.clip), viewport);
    if (is_offline) {
        dst.height = std::ceil(std::min(dst.width, dst.height) / 16);
    }
    const Box all{0, 0, dst.width, dst.height};
    const auto draw = [notice, all, is_offline](DrawRecorder& recorder, DrawContext&) {
        is_offline ? draw_offline_notice(recorder, all)
                   : draw_pairing_screen(recorder, all, notice);
    };
    return {
        .name = is_offline ? "(offline)" : "(pairing)",
        .look = {.geometry = {all, all, dst, dst, dst}, .background = {0, 0, 0, 255}},
        .draw = draw,
        .version = std::hash<std::string>()(notice.address + notice.name_address + notice.code)};
}

LayerDesc urgent_message(const std::string& text, const Viewport& viewport) {
    const Box dst = on_canvas(to_box(viewport.clip), viewport);
    const Box all{0, 0, dst.width, dst.height};
    const auto draw = [text, all](DrawRecorder& recorder, DrawContext&) {
        const double margin = std::min(all.width, all.height) / 12;
        const TextStyle style{.size = std::min(1.8 * margin, 2000.0),
                              .weight = 700,
                              .align = TextAlign::center,
                              .valign = 0.5,
                              .shrink = true};
        draw_text(recorder, {margin, margin, all.width - 2 * margin, all.height - 2 * margin}, text,
                  style);
    };
    return {.name = "(message)",
            .look = {.geometry = {all, all, dst, dst, dst}, .background = {185, 28, 28, 255}},
            .draw = draw,
            .version = std::hash<std::string>()(text)};
}

}  // namespace vitrine::ui
