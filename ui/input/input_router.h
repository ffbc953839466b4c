#pragma once

#include "ui/scene/layer_geometry.h"
#include "ui/input/gestures.h"
#include "ui/input/action_runner.h"
#include "ui/input/barcode_detector.h"
#include "ui/input/scroller.h"

namespace vitrine::ui {

// A screen as a visitor meets it. A dark one has no controls.
struct Surface {
    Viewport viewport;
    std::vector<Control> controls;  // from the top
};

// Turns input into a Visit. Like a scene, it reads no clock.
class Kiosk {
public:
    // Gives the screen as it looks with this visit.
    using Look = std::function<Surface(const std::shared_ptr<const Visit>&)>;

    explicit Kiosk(std::shared_ptr<const Layout> layout) { set_layout(std::move(layout)); }

    void set_layout(std::shared_ptr<const Layout> layout);

    void handle(const InputEvent& event, Time now, const World& world, const Look& look);

    // For after the performer's answer, which may have led to a page with an input.
    void refocus(const Look& look);

    // Returns when to be called again: `never` unless somebody is there.
    [[nodiscard]] Time step(Time now);

    // The same object for as long as it is equal.
    [[nodiscard]] std::shared_ptr<const Visit> visit();

    [[nodiscard]] Performer& performer() { return performer_; }

private:
    void move_pointer(const InputEvent& event, const Viewport& viewport);
    void follow_pointer(const InputEvent& event, const Surface& surface, Time now,
                        const World& world);
    void tap(const Control& control, const Surface& surface, Time now, const World& world);
    void press_key(const InputEvent& event, const Surface& surface, Time now, const World& world);
    void strike(const Stroke& stroke, const Surface& surface, Time now, const World& world);

    // Keeps the focus on a field that is shown, which it returns; `step` moves it on by that many.
    const TextField* settle_focus(const Surface& surface, size_t step = 0);
    void mark(std::string& marked, std::string key);

    std::shared_ptr<const Layout> layout_;
    KioskSetup setup_;
    Performer performer_;
    std::shared_ptr<const Visit> published_;

    Gestures gestures_;
    Scroller scroller_;
    Scanner scanner_;
    Pointer pointer_;
    bool tap_counts_ = true;  // of the press that is under way
    std::string pressed_;     // these two are keys of the visit
    std::string focused_;
    std::optional<Time> last_input_;
};

}  // namespace vitrine::ui
