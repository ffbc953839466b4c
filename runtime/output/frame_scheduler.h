#pragma once

#include "display/screen/screen.h"
#include "runtime/output/pacer.h"

namespace vitrine::runtime {

// Decides when one screen's next frame is drawn. It combines three things: the pace of the
// display's refreshes, the layout's cap on updates, and waiting for a screen that is busy.
class FrameScheduler {
public:
    // Starts afresh for a screen that has just been opened. Unless its renderer announces when a
    // busy screen is free again, that is found out by polling.
    void restart(int refresh_mhz, bool announces_free_screens);

    // Allows one update in each period of this length, or any number. The next is allowed at once.
    void set_update_interval(std::optional<Duration> interval);

    // If the cap forbids a frame now, this is when it allows one.
    [[nodiscard]] std::optional<Time> capped_until(Time now) const;

    // The time for which to draw a frame that begins now.
    [[nodiscard]] Time frame_time(Time now) const { return pacer_.frame_time(now); }
    [[nodiscard]] int64_t refreshes_missed_before(Time frame_time) const {
        return pacer_.refreshes_missed_before(frame_time);
    }

    // Call one of these after each attempt to show a frame. They return when to draw the next.
    [[nodiscard]] Time after_busy(Time now);
    [[nodiscard]] Time after_frame(Time now, const FrameResult& result, Time next_change,
                                   Time overlay_due);
    [[nodiscard]] Time after_dark_frame(Time now, const FrameResult& result);

    // The time for which the picture on screen was drawn.
    [[nodiscard]] Time shown_for() const { return shown_for_; }

    // Since when the screen has been too busy for a frame that is due.
    [[nodiscard]] std::optional<Time> busy_since() const { return busy_since_; }

private:
    [[nodiscard]] Time when_free(Time now) const;

    Pacer pacer_;
    bool announces_free_screens_ = false;
    std::optional<Duration> update_interval_;
    Time shown_for_;
    std::optional<Time> presented_at_;
    std::optional<Time> busy_since_;
};

}  // namespace vitrine::runtime
