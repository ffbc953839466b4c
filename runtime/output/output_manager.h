#pragma once

#include "runtime/output/output.h"
#include "runtime/output/renderer_failover.h"

namespace vitrine::runtime {

// There is no display device at all. The message says what was tried.
class NoDisplay : public std::runtime_error {
public:
    explicit NoDisplay(const ProbeResult& probe);
};

// Keeps a layout on its screens, whatever happens to them. It has no clock and no loop: its owner
// calls `step` when the time that it asked for has come, or when `event_fd` is readable.
class OutputManager {
public:
    // Throws what opening a renderer throws, or NoDisplay. Later failures are waited out.
    OutputManager(std::shared_ptr<const ui::Layout> layout, RendererFailover renderers);

    // Returns when to be called again, or `never`.
    [[nodiscard]] Time step(Time now, const ui::SceneInputs& inputs = {});

    // Screens whose setup is the same stay open, and repaint only what differs.
    void set_layout(std::shared_ptr<const ui::Layout> layout);

    // Of the screen on `connector`, or else the first, among those that show the kiosk.
    [[nodiscard]] ui::HitMap hit_map(const std::string& connector, Time now,
                                     const ui::SceneInputs& inputs);

    // It may be another after each step, and is -1 while there is no renderer.
    [[nodiscard]] int event_fd() const { return renderer_ ? renderer_->event_fd() : -1; }

    // When this is readable, call `read_tv_events` and then `step`. It is -1 without `cec`.
    [[nodiscard]] int tv_fd() const { return tv_events_ ? tv_events_->fd() : -1; }
    void read_tv_events();
    [[nodiscard]] std::vector<cec::TvStatus> tvs() const;

    // Says what keeps a screen dark, or is empty. A sign is locked out by another DRM master.
    [[nodiscard]] const std::string& waiting_for() const { return waiting_for_; }
    [[nodiscard]] bool is_locked_out() const {
        return last_probe_.state == ProbeResult::State::held;
    }

    [[nodiscard]] bool has_renderer() const { return renderer_ != nullptr; }
    [[nodiscard]] bool has_displays() const { return !last_probe_.displays.empty(); }
    [[nodiscard]] bool has_shown() const;
    [[nodiscard]] bool shows_its_layout() const;  // on any screen

    // The next step makes a new renderer, and opens the screens again.
    void drop_renderer();

    // The watcher sees the frames of the first screen only.
    void watch_frames(FrameWatcher watcher) { outputs_.front().watch_frames(std::move(watcher)); }

    [[nodiscard]] const Stats& stats() const { return stats_; }
    [[nodiscard]] std::string_view renderer_name() const { return renderer_name_; }
    [[nodiscard]] const std::vector<Output>& outputs() const { return outputs_; }

private:
    [[nodiscard]] Time step_screens(Time now, const ui::SceneInputs& inputs);
    void open_renderer();
    void probe();
    void assign(const ProbeResult& found);
    void watch_tvs();
    void report_waiting(const ProbeResult& found);
    [[nodiscard]] Backoff* pace_of_polling();

    std::shared_ptr<const ui::Layout> layout_;
    RendererFailover renderers_;
    std::unique_ptr<Renderer> renderer_;
    std::string renderer_name_;
    std::vector<Output> outputs_;  // after the renderer, which their screens need
    Stats stats_;
    std::optional<PollSet> tv_events_;

    // Not every driver reports a hotplug, and none reports that a DRM master has left.
    Backoff dark_poll_{std::chrono::milliseconds(250), std::chrono::seconds(1)};
    Backoff lit_poll_{std::chrono::seconds(1), std::chrono::seconds(60)};
    Backoff renderer_retry_{std::chrono::milliseconds(100), std::chrono::seconds(10)};
    std::string waiting_for_;
    ProbeResult last_probe_;
    bool layout_changed_ = false;
};

}  // namespace vitrine::runtime
