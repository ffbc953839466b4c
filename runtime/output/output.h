#pragma once

#include "runtime/output/frame_scheduler.h"
#include "runtime/output/memory_shortage.h"
#include "runtime/output/output_connection.h"
#include "runtime/output/scene_presenter.h"
#include "runtime/output/screen_devices.h"
#include "runtime/output/screen_schedule.h"
#include "runtime/output/stats.h"
#include "ui/input/input_router.h"

namespace vitrine::runtime {

// One screen of a layout, through unplugging and failures. It only connects its parts: the
// connection holds the display, the schedule says whether that is on, the scheduler says when to
// draw, the presenter draws, and the devices switch the TV and the backlight.
class Output {
public:
    Output(std::shared_ptr<const ui::Layout> layout, size_t index);

    void set_layout(std::shared_ptr<const ui::Layout> layout);

    // Takes the result of a probe. The screen stays open if it still has all that it had.
    void assign(std::optional<Assignment> assignment, const ProbeResult& probe);

    // Shows what is due, and returns when to be called again. Throws RendererLost.
    [[nodiscard]] Time step(Renderer& renderer, Time now, const ui::SceneInputs& inputs,
                            Stats& stats);

    void close();
    void forget_failures() { connection_.forget_failures(); }

    // What a visitor can touch in `inputs`. It brings the scene up to date, and shows nothing.
    [[nodiscard]] ui::HitMap hit_map(Time now, const ui::SceneInputs& inputs);

    void watch_frames(FrameWatcher watcher) { presenter_.watch_frames(std::move(watcher)); }

    // Whether the screen has taken a frame of the current layout, if only a dark one.
    [[nodiscard]] bool shows_its_layout() const { return screen() != nullptr && shown_.layout; }

    // Null while the screen is dark.
    [[nodiscard]] const ui::Scene* lit_scene() const {
        return screen() != nullptr && powered_ == true ? presenter_.scene() : nullptr;
    }

    [[nodiscard]] const std::optional<Assignment>& assignment() const {
        return connection_.assignment();
    }
    [[nodiscard]] Screen* screen() const { return connection_.screen(); }
    [[nodiscard]] const ScreenDevices& devices() const { return devices_; }
    [[nodiscard]] const MemoryShortage& memory_shortage() const { return memory_shortage_; }
    [[nodiscard]] bool has_shown() const { return shown_.ever; }

    // Whether the display has had a picture from this output, and has not gone since.
    [[nodiscard]] bool was_lit() const { return shown_.on_this_screen; }

    [[nodiscard]] Time shown_for() const { return scheduler_.shown_for(); }
    [[nodiscard]] std::optional<Time> busy_since() const { return scheduler_.busy_since(); }
    [[nodiscard]] bool wants_probe(Time now) const { return connection_.wants_probe(now); }

    // Whether the display may soon offer a better mode, as a television does while it wakes.
    [[nodiscard]] bool is_in_provisional_mode() const;

    // Why the screen was lost, until it shows a frame again. Each new cause is logged once.
    [[nodiscard]] const std::string& failure() const { return failure_; }

private:
    // What has reached the display so far.
    struct Shown {
        bool ever = false;
        bool on_this_screen = false;
        bool layout = false;
        Point offset;  // of pixel shift, on the upright screen
    };

    [[nodiscard]] const ui::ScreenSetup& setup() const { return layout_->screens[index_]; }

    void open(Renderer& renderer, Time now);
    [[nodiscard]] Time step_screen(Renderer& renderer, const ScreenSchedule::Wanted& wanted,
                                   Time now, const ui::SceneInputs& inputs, Stats& stats);
    [[nodiscard]] Time update(const Renderer& renderer, const ScreenSchedule::Wanted& wanted,
                              Time now, const ui::SceneInputs& inputs, Stats& stats);
    [[nodiscard]] Time show(const Renderer& renderer, Time now, const ui::SceneInputs& inputs,
                            Stats& stats);
    [[nodiscard]] EffectSettings effect_settings(Point offset) const;
    void count(const FrameResult& result, Stats& stats);
    void fail(const std::string& cause, Time now, Stats& stats);

    std::shared_ptr<const ui::Layout> layout_;
    size_t index_;
    ScenePresenter presenter_;
    OutputConnection connection_;
    MemoryShortage memory_shortage_;
    ScreenSchedule schedule_;
    FrameScheduler scheduler_;
    ScreenDevices devices_;
    bool may_move_planes_ = true;  // for pixel shift, until the display has refused that
    std::optional<bool> powered_;  // what the open screen was last told
    Shown shown_;
    std::string failure_;
};

}  // namespace vitrine::runtime
