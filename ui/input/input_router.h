#pragma once

#include "ui/input/action_runner.h"
#include "ui/input/barcode_detector.h"
#include "ui/input/gestures.h"
#include "ui/input/page_input.h"
#include "ui/input/scroller.h"
#include "ui/scene/layer_geometry.h"

namespace vitrine::ui {

// A screen as a visitor meets it. A dark one has no controls.
struct HitMap {
    Viewport viewport;
    std::vector<HitArea> controls;  // from the top
    Point offset;  // by which pixel shift has moved the picture, and the controls with it
};

// Turns input into a SessionState. Like a scene, it reads no clock.
class InputRouter {
public:
    // Returns the areas that take touches when the session has the given state.
    using GetHitMap = std::function<HitMap(const std::shared_ptr<const SessionState>&)>;

    explicit InputRouter(std::shared_ptr<const Layout> layout) { set_layout(std::move(layout)); }

    void set_layout(std::shared_ptr<const Layout> layout);

    void handle(const InputEvent& event, Time now, const SceneInputs& inputs,
                const GetHitMap& get_hit_map);

    // For after the performer's answer, which may have led to a page with an input.
    void refocus(const GetHitMap& get_hit_map);

    // Returns when to be called again: `never` unless somebody is there.
    [[nodiscard]] Time step(Time now);

    // The same object for as long as it is equal.
    [[nodiscard]] std::shared_ptr<const SessionState> session();

    [[nodiscard]] ActionRunner& action_runner() { return action_runner_; }

private:
    void move_pointer(const InputEvent& event, const Viewport& viewport, Point offset);
    void follow_pointer(const InputEvent& event, const HitMap& hit_map, Time now,
                        const SceneInputs& inputs);
    void tap(const HitArea& control, const HitMap& hit_map, Time now, const SceneInputs& inputs);
    void press_key(const InputEvent& event, const HitMap& hit_map, Time now,
                   const SceneInputs& inputs);
    void apply_key(const KeyAction& key_action, const HitMap& hit_map, Time now,
                   const SceneInputs& inputs);

    // Keeps the focus on a field that is shown, which it returns; `step` moves it on by that many.
    const TextField* settle_focus(const HitMap& hit_map, size_t step = 0);
    void mark(std::string& marked, std::string key);

    std::shared_ptr<const Layout> layout_;
    KioskSetup setup_;
    ActionRunner action_runner_;
    std::shared_ptr<const SessionState> published_;

    Gestures gestures_;
    Scroller scroller_;
    PageInput page_input_;
    BarcodeDetector barcode_detector_;
    Pointer pointer_;
    bool tap_counts_ = true;  // of the press that is under way
    std::string pressed_;     // This and `focused_` are keys into the session.
    std::string focused_;
    std::optional<Time> last_input_;
};

}  // namespace vitrine::ui
