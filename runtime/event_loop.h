#pragma once

#include <span>

#include "base/timer_fd.h"
#include "ui/time/calendar.h"

namespace vitrine::runtime {

[[nodiscard]] ui::Time system_time();

// Whether a time service has set the system's clock, or a battery has kept it.
[[nodiscard]] bool system_clock_is_right();

enum class Wake { work, reload, stop };

// Sleeps until there is something to do. It has no tick.
class EventLoop {
public:
    // Blocks the signals that end or reload a run, so make it before any thread.
    EventLoop();

    // Wakes the loop, and ends it, after this long.
    void stop_after(ui::Duration duration);

    // Returns at `due` on the system's clock, when that clock is stepped, or when one of `fds` is
    // readable. SIGHUP asks for a reload.
    [[nodiscard]] Wake sleep_until(ui::Time due, std::span<const int> fds);

private:
    UniqueFd signals_;
    TimerFd wall_timer_{CLOCK_REALTIME};
    TimerFd stop_timer_;
};

}  // namespace vitrine::runtime
