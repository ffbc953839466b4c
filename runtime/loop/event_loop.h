#pragma once

#include <poll.h>

#include <array>
#include <functional>
#include <vector>

#include "base/timer_fd.h"
#include "runtime/loop/sign_clock.h"

namespace vitrine::runtime {

struct LoopTimes {
    std::chrono::duration<double> running{0};
    std::chrono::duration<double> asleep{0};
};

// Drives the parts of a sign, and sleeps while none has anything to do. It has no tick.
//
// One turn of the loop calls the handler of each descriptor that is readable, and then every step.
// A step returns the time at which it needs the next turn. The loop sleeps until the earliest of
// those times, or until a descriptor is readable or the system's clock is set. It allocates nothing
// while it runs.
//
// Parts register before `run`, and must live until it returns.
class EventLoop : NonCopyable {
public:
    // Steps run in this order, and within a phase in the order in which they were added.
    enum class Phase { before_frame, frame, after_frame };

    using Step = std::function<Time(Time now)>;
    using Handler = std::function<void(Time now)>;

    // This blocks the signals that end or reload a run, so make the loop before any thread.
    EventLoop();

    void add_step(Phase phase, Step step);

    // Starts a turn whenever a descriptor is readable. `fd` is asked before each sleep, and may
    // return another descriptor each time, or -1 for none. If there is no handler, a step must read
    // the descriptor.
    void watch(std::function<int()> fd, Handler on_readable = nullptr);

    // Sets what SIGHUP does.
    void on_reload(Handler handler) { on_reload_ = std::move(handler); }

    // Runs until SIGTERM, SIGINT or the end of `stop_after`. The first turn has the time `start`.
    void run(Time start);
    void stop_after(Duration duration);

    // All times that steps and handlers see are on this clock.
    [[nodiscard]] SignClock& clock() { return clock_; }
    [[nodiscard]] const LoopTimes& times() const { return times_; }

private:
    struct Watch {
        std::function<int()> fd;
        Handler on_readable;
    };

    [[nodiscard]] Time run_steps(Time now);
    void sleep_until(Time due);
    [[nodiscard]] bool handle_events();  // It returns false if the loop must end.

    std::array<std::vector<Step>, 3> steps_;  // There is one list for each phase.
    std::vector<Watch> watches_;
    std::vector<pollfd> polled_;  // The loop's own descriptors, and then one for each watch.
    Handler on_reload_;

    SignClock clock_;
    UniqueFd signals_;
    TimerFd wall_timer_{CLOCK_REALTIME};
    std::optional<Time> wall_timer_due_;  // It is empty once the timer has fired.
    TimerFd stop_timer_;

    const Instant started_ = monotonic_now();
    LoopTimes times_;
};

}  // namespace vitrine::runtime
