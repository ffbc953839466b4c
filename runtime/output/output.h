#pragma once

#include "base/backoff.h"
#include "runtime/output/assignment.h"
#include "runtime/output/debug_presenter.h"
#include "runtime/output/pacer.h"
#include "ui/input/input_router.h"
#include "ui/scene/scene.h"

namespace vitrine::runtime {

// The counts leave out each screen's first frame.
struct Stats {
    int64_t frames = 0;
    int64_t pixels_painted = 0;
    int64_t pixels_presented = 0;
    int64_t recoveries = 0;        // of a screen or the renderer
    int64_t missed_refreshes = 0;  // while something moved
    int64_t pixels_in_full = 0;    // that those frames would have sent whole
    int64_t openings = 0;          // how often a layout has come onto a screen, or come back
};

// Is told of each frame that is presented, with the damage still in its layers.
using FrameWatcher = std::function<void(std::span<const LayerFrame>, const Plan&)>;

// One screen of a layout, through unplugging and failures. Its scene outlives its Screen, so that
// a display that returns gets its picture without any decoding.
class Output {
public:
    Output(std::shared_ptr<const ui::Layout> layout, size_t index)
        : layout_(std::move(layout)), index_(index) {}

    void set_layout(std::shared_ptr<const ui::Layout> layout);

    // Takes the result of a survey. The screen stays open if it still has all that it had.
    void assign(std::optional<Assignment> assignment);

    // Shows what is due, and returns when to be called again. Throws RendererLost.
    [[nodiscard]] Time step(Renderer& renderer, Time now, const ui::SceneInputs& inputs,
                            Stats& stats);

    void close();
    void forget_failures() { retry_.reset(); }

    // What a visitor can touch in `inputs`. It brings the scene up to date, and shows nothing.
    [[nodiscard]] ui::HitMap hit_map(Time now, const ui::SceneInputs& inputs);

    void watch_frames(FrameWatcher watcher) { watcher_ = std::move(watcher); }

    // Its screen has taken a frame of the layout that it has now, if only a dark one.
    [[nodiscard]] bool shows_its_layout() const { return screen_ && up_to_date_; }

    // Null while the screen is dark.
    [[nodiscard]] const ui::Scene* lit_scene() const {
        return screen_ && powered_ == true ? scene_.get() : nullptr;
    }

    [[nodiscard]] const std::optional<Assignment>& assignment() const { return assignment_; }
    [[nodiscard]] Screen* screen() const { return screen_.get(); }
    [[nodiscard]] bool has_shown() const { return has_shown_; }

    // Its display has had a picture from it, and has not gone since.
    [[nodiscard]] bool was_lit() const { return announced_; }

    // The time for which the picture on screen was drawn.
    [[nodiscard]] Time shown_for() const { return shown_for_; }

    // Since when the screen has been too busy for a frame that is due.
    [[nodiscard]] std::optional<Time> busy_since() const { return busy_since_; }

    // Its last attempt failed, and the next should start from a fresh survey.
    [[nodiscard]] bool wants_probe(Time now) const { return failed_ && retry_.is_due(now); }

    // The display may soon offer something better, as a television does while it wakes.
    [[nodiscard]] bool is_in_provisional_mode() const;

private:
    void open(Renderer& renderer, Time now);
    [[nodiscard]] Time follow_power_schedule(const Renderer& renderer, Time now,
                                             const ui::SceneInputs& inputs, Stats& stats);
    [[nodiscard]] Time show(const Renderer& renderer, Time now, const ui::SceneInputs& inputs,
                            Stats& stats);
    [[nodiscard]] std::optional<Duration> update_interval() const;
    void count(const FrameResult& result, Stats& stats);
    void fail(const std::string& cause, Time now, Stats& stats);

    std::shared_ptr<const ui::Layout> layout_;
    size_t index_;
    std::optional<Assignment> assignment_;
    std::unique_ptr<ui::Scene> scene_;
    std::unique_ptr<Screen> screen_;
    std::unique_ptr<DebugPresenter> debug_presenter_;
    Pacer pacer_;
    Time shown_for_;
    std::optional<Time> presented_at_;  // on this screen
    std::optional<Time> busy_since_;
    std::optional<bool> powered_;

    Backoff retry_{std::chrono::milliseconds(100), std::chrono::seconds(5)};
    Time opened_at_;
    int64_t largest_mode_area_ = 0;
    bool failed_ = false;
    bool died_ = false;        // between frames
    bool restricted_ = false;  // to one plane
    bool announced_ = false;
    bool has_shown_ = false;
    bool up_to_date_ = false;
    FrameWatcher watcher_;
};

}  // namespace vitrine::runtime
