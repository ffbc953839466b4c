#include "ui/input/gestures.h"

#include <algorithm>

namespace vitrine::ui {
namespace {

void begin_whole_screen() {
    ImGui::GetStyle().WindowPadding = {0, 0};
    ImGui::GetStyle().WindowBorderSize = 0;
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
    ImGui::Begin("controls", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoNav);
}

}  // namespace

Gesture Gestures::follow(const Pointer& pointer, std::span<const HitArea> controls, Extent screen) {
    // ImGui finds the window under the pointer among those of the frame before.
    if (!std::exchange(has_window_, true)) {
        std::ignore = follow({}, {}, screen);
    }
    imgui_.io().MousePos = {static_cast<float>(pointer.x), static_cast<float>(pointer.y)};
    imgui_.io().MouseDown[0] = pointer.down;

    // A finger that means to tap still rolls a little.
    const float threshold = static_cast<float>(std::min(screen.width, screen.height)) / 60;
    Gesture gesture;
    imgui_.frame(screen, [&] {
        begin_whole_screen();
        for (const HitArea& control : controls) {
            submit(control, threshold, gesture);
        }
        ImGui::End();
    });
    if (!pointer.down) {
        dragged_list_.clear();
        dragged_so_far_ = 0;
    }
    return gesture;
}

// Of items that overlap, ImGui gives the pointer to the first.
void Gestures::submit(const HitArea& control, float drag_threshold, Gesture& gesture) {
    const Box& box = control.box;
    ImGui::SetCursorScreenPos({static_cast<float>(box.x), static_cast<float>(box.y)});
    const bool released = ImGui::InvisibleButton(
        control.id.c_str(), {static_cast<float>(box.width), static_cast<float>(box.height)});
    const bool hovered =
        ImGui::IsMouseHoveringRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
    if (hovered && gesture.under == nullptr) {
        gesture.under = &control;
    }

    const bool held = ImGui::IsItemActive();
    if (control.scrolling && (held || control.id == dragged_list_) && gesture.dragged == nullptr &&
        ImGui::IsMouseDragging(0, drag_threshold)) {
        const float distance = ImGui::GetMouseDragDelta(0, drag_threshold).y;
        dragged_list_ = control.scrolling->list;
        gesture.dragged = &control;
        gesture.drag = distance - std::exchange(dragged_so_far_, distance);
    } else if (held && hovered) {
        gesture.pressed = &control;
    }

    // A key types as it goes down, so that quick thumbs that overlap lose no letter.
    const bool is_key = control.key_action.type != KeyAction::Type::none;
    if (is_key ? ImGui::IsItemActivated() : released && dragged_list_.empty()) {
        gesture.tapped = &control;
    }
}

}  // namespace vitrine::ui
