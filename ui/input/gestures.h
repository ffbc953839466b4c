#pragma once

#include "ui/model/hit_area.h"
#include "ui/paint/imgui_scope.h"

namespace vitrine::ui {

// A finger or a mouse, in the upright screen's pixels.
struct Pointer {
    double x = -1;
    double y = -1;
    bool down = false;
};

// What the pointer does to the controls. Each is one of them, or null.
struct Gesture {
    const HitArea* under = nullptr;
    const HitArea* pressed = nullptr;  // and should look it
    const HitArea* tapped = nullptr;
    const HitArea* dragged = nullptr;  // it scrolls
    double drag = 0;                   // downward since the last time, in the screen's pixels
};

// Dear ImGui decides what is a press, a tap and a drag. Each control is an invisible item of one
// window; the scene draws them.
class Gestures {
public:
    // Call for each change of the pointer. `controls` run from the top.
    [[nodiscard]] Gesture follow(const Pointer& pointer, std::span<const HitArea> controls,
                                 Extent screen);

private:
    void submit(const HitArea& control, float drag_threshold, Gesture& gesture);

    ImGuiScope imgui_;
    bool has_window_ = false;
    std::string dragged_list_;  // which goes on moving when the row that was touched has left it
    float dragged_so_far_ = 0;
};

}  // namespace vitrine::ui
