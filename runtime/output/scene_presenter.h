#pragma once

#include <functional>

#include "runtime/output/debug_presenter.h"
#include "ui/scene/scene.h"

namespace vitrine::runtime {

// A watcher is told of each frame that is presented, with the damage still in its layers.
using FrameWatcher = std::function<void(std::span<const LayerFrame>, const Plan&)>;

// Owns one screen's scene, and hands its frames to a Screen. The scene outlives the Screen, so that
// a display that returns gets its picture without any decoding.
class ScenePresenter {
public:
    void set_layout(std::shared_ptr<const ui::Layout> layout);
    void watch_frames(FrameWatcher watcher) { watcher_ = std::move(watcher); }

    // Makes a new scene, unless there is one for this viewport.
    void set_viewport(const ui::Viewport& viewport);

    // Draws the scene as it is at `frame_time`, and shows it. Call `set_viewport` first.
    [[nodiscard]] FrameResult show(Screen& screen, Time now, Time frame_time,
                                   const ui::SceneInputs& inputs);

    // Shows black, and suspends the scene.
    [[nodiscard]] FrameResult show_nothing(Screen& screen);

    // Closes the scene's videos until the next frame.
    void suspend();

    [[nodiscard]] PictureEffects& effects() { return effects_; }

    // Null until there is a viewport.
    [[nodiscard]] ui::Scene* scene() const { return scene_.get(); }

    // When the diagnostics overlay needs a frame of its own.
    [[nodiscard]] Time overlay_due() const { return debug_ ? debug_->due() : never; }

private:
    void tell_watcher(const Screen& screen) const;

    std::shared_ptr<const ui::Layout> layout_;
    std::unique_ptr<ui::Scene> scene_;
    std::unique_ptr<DebugPresenter> debug_;
    PictureEffects effects_;
    FrameWatcher watcher_;
    std::vector<LayerFrame> layers_;  // a member only so that a frame allocates nothing
};

}  // namespace vitrine::runtime
