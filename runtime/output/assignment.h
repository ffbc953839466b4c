#pragma once

#include "display/screen/screen.h"
#include "ui/model/layout.h"
#include "ui/scene/layer_geometry.h"

// Which display, mode and planes each screen of a layout gets.
namespace vitrine::runtime {

struct Assignment {
    DisplayInfo display;
    ScreenRequest request;
    bool has_requested_mode = true;
};

// The mode nearest to `desired` that has its size, else the preferred one.
[[nodiscard]] Mode choose_mode(const DisplayInfo& display, const std::optional<Mode>& desired);

// Shares out planes that several screens could use. `reachable` has a list for each screen.
[[nodiscard]] std::vector<std::vector<PlaneCaps>> share_planes(
    const std::vector<std::vector<PlaneCaps>>& reachable);

// One for each of `screens`; nothing for those whose display is not there. A screen that names no
// connector keeps the display in `previous`, if it can.
[[nodiscard]] std::vector<std::optional<Assignment>> assign_displays(
    const std::vector<ui::ScreenSetup>& screens, const std::vector<std::string>& previous,
    const ProbeResult& probe, Renderer& renderer);

// What screen number `index` of `layout` shows, and how.
[[nodiscard]] std::shared_ptr<const ui::Layout> content_of(
    const std::shared_ptr<const ui::Layout>& layout, size_t index);
[[nodiscard]] ui::Viewport viewport_of(const std::shared_ptr<const ui::Layout>& layout,
                                       size_t index, const Assignment& assignment, int max_side);

// Of a layout and those of its screens, the first that takes input. Null if none does.
[[nodiscard]] std::shared_ptr<const ui::Layout> interactive_part(
    const std::shared_ptr<const ui::Layout>& layout);

}  // namespace vitrine::runtime
