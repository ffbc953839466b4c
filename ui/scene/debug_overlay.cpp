#include "ui/scene/debug_overlay.h"

#include <algorithm>

#include "display/geometry/damage.h"

namespace vitrine::ui {
namespace {

constexpr std::chrono::milliseconds flash_time(300);
constexpr std::chrono::milliseconds panel_period(250);
constexpr size_t most_flashes = 64;
constexpr size_t most_costs = 120;

constexpr std::array<Color, 4> plane_colours{
    {{56, 189, 248, 255}, {163, 230, 53, 255}, {251, 191, 36, 255}, {192, 132, 252, 255}}};

// ImGui's own font is sharp only at multiples of 13 pixels.
int magnification(const Viewport& viewport) {
    return std::max(std::min(viewport.screen.width, viewport.screen.height) / 540, 1);
}

}  // namespace

DebugOverlay::DebugOverlay(const Viewport& viewport)
    : viewport_(viewport),
      imgui_(static_cast<float>(13 * magnification(viewport))),
      atlas_(std::make_shared<const Bitmap>(imgui_.font_atlas())),
      content_({{}, viewport.screen, viewport.rotation}) {
    std::vector<Recording> slots;
    slots.push_back(draw_marks());
    slots.push_back(draw_panel());
    content_.put_all(std::move(slots));
}

void DebugOverlay::flash(std::span<const LayerFrame> layers, Time now) {
    for (const LayerFrame& layer : layers) {
        if (layer.dirty.empty() || layer.shape.dst.empty()) {
            continue;
        }
        for (const Rect& rect :
             src_damage_to_dst(layer.dirty, layer.shape.src, layer.shape.dst).rects()) {
            std::erase_if(flashes_, [&](const Flash& flash) { return flash.rect == rect; });
            flashes_.push_back({rect, now + flash_time});
        }
    }
}

void DebugOverlay::note_cost(Duration cost) {
    costs_ms_.erase(costs_ms_.begin(), costs_ms_.begin() + (costs_ms_.size() < most_costs ? 0 : 1));
    costs_ms_.push_back(std::chrono::duration<float, std::milli>(cost).count());
    panel_is_stale_ = true;
}

Time DebugOverlay::note(DebugInfo info, Time now) {
    panel_is_stale_ = panel_is_stale_ || info != info_;
    info_ = std::move(info);
    return panel_is_stale_ ? std::max(now, panel_drawn_ + panel_period) : never;
}

Time DebugOverlay::advance_to(Time now) {
    while (!flashes_.empty() && (flashes_.size() > most_flashes || flashes_.front().until <= now ||
                                 flashes_.front().until > now + 2 * flash_time)) {
        flashes_.pop_front();
    }
    content_.put(0, draw_marks());
    if (panel_is_stale_ && (now >= panel_drawn_ + panel_period || now < panel_drawn_)) {
        content_.put(1, draw_panel());
        panel_is_stale_ = false;
        panel_drawn_ = now;
    }
    return flashes_.empty() ? never : flashes_.front().until;
}

LayerFrame DebugOverlay::picture() const {
    const Extent size = rotate(viewport_.screen, viewport_.rotation);
    return {content_.id(),
            "diagnostics",
            {.size = size, .src = whole(size), .dst = whole(size), .changes = true},
            content_.drawings(),
            content_.dirty()};
}

Box DebugOverlay::upright(const Rect& scanned) const {
    return to_box(
        rotate(scanned, rotate(viewport_.screen, viewport_.rotation), inverse(viewport_.rotation)));
}

Recording DebugOverlay::draw_marks() const {
    DrawRecorder recorder(content_.mapping());
    for (size_t index = 0; index < info_.planes.size(); ++index) {
        recorder.outline(upright(info_.planes[index].dst),
                         plane_colours[index % plane_colours.size()], magnification(viewport_));
    }
    for (const Flash& flash : flashes_) {
        recorder.fill(upright(flash.rect), {255, 0, 160, 90});
    }
    return std::move(recorder).finish();
}

// A window that fits its content learns its size in one frame, and has it in the next.
Recording DebugOverlay::draw_panel() {
    imgui_.frame(viewport_.screen, [&] { submit_panel(); });
    const ImDrawData& drawn = imgui_.frame(viewport_.screen, [&] { submit_panel(); });
    DrawRecorder recorder(content_.mapping());
    for (int index = 0; index < drawn.CmdListsCount; ++index) {
        recorder.copy(*drawn.CmdLists[index], atlas_);
    }
    return std::move(recorder).finish();
}

void DebugOverlay::submit_panel() const {
    const float em = ImGui::GetFontSize();
    ImGui::SetNextWindowPos({em, em});
    ImGui::Begin("diagnostics", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_AlwaysAutoResize);
    for (size_t index = 0; index < info_.planes.size(); ++index) {
        const Color colour = plane_colours[index % plane_colours.size()];
        ImGui::TextColored(ImColor(colour.red, colour.green, colour.blue), "%s",
                           info_.planes[index].label.c_str());
    }
    if (!costs_ms_.empty()) {
        const float worst = *std::max_element(costs_ms_.begin(), costs_ms_.end());
        ImGui::Separator();
        ImGui::Text("frame: %.1f ms, worst of the last %zu: %.1f ms", costs_ms_.back(),
                    costs_ms_.size(), worst);
        ImGui::PlotHistogram("##frames", costs_ms_.data(), static_cast<int>(costs_ms_.size()), 0,
                             nullptr, 0, worst, {24 * em, 3 * em});
    }
    for (const std::string& source : info_.sources) {
        ImGui::TextUnformatted(source.c_str());
    }
    ImGui::End();
}

}  // namespace vitrine::ui
