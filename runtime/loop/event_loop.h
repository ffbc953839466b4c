#pragma once

#include <poll.h>

#include <span>
#include <vector>

#include "base/time.h"
#include "base/timer_fd.h"

namespace vitrine::runtime {

[[nodiscard]] Time system_time();

// Whether a time service has set the system's clock, or a battery has kept it.
[[nodiscard]] bool system_clock_is_right();

enum class Wake { work, reload, stop };

// Sleeps until there is something to do. It has no tick.
class EventLoop {
public:
    // Blocks the signals that end or reload a run, so make it before any thread.
    EventLoop();

    // Wakes the loop, and ends it, after this long.
    void stop_after(Duration duration);

    // Returns at `due` on the system's clock, when that clock is stepped, or when one of `fds` is
    // readable. SIGHUP asks for a reload.
    [[nodiscard]] Wake sleep_until(Time due, std::span<const int> fds);

    // Whether the last sleep ended with any of its `fds` readable, other than this one.
    [[nodiscard]] bool heard_more_than(int fd) const;

private:
    UniqueFd signals_;
    TimerFd wall_timer_{CLOCK_REALTIME};
    std::optional<Time> wall_timer_due_;  // while it has not fired
    TimerFd stop_timer_;
    std::vector<pollfd> watched_;
};

}  // namespace vitrine::runtime
