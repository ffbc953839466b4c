#pragma once

#include "base/backoff.h"
#include "runtime/output/assignment.h"

namespace vitrine::runtime {

// Holds the Screen of one assigned display, and decides when to open it again after a failure.
//
//   unassigned -> closed -> open -> lost -> failed -> closed ...
//
// `assign` leaves `unassigned` and `failed`, and finds out that an open screen is `lost`.
class OutputConnection {
public:
    enum class State {
        unassigned,  // No display is plugged in for this output.
        closed,      // The screen will be opened as soon as the retry delay allows.
        open,
        lost,    // The screen is open, but has stopped showing frames. Call `fail`.
        failed,  // The screen is closed, and waits for a fresh probe of the displays.
    };

    // Takes the result of a probe. The screen stays open if it still has all that it had.
    void assign(std::optional<Assignment> assignment);

    [[nodiscard]] bool is_ready_to_open(Time now) const {
        return state_ == State::closed && retry_.is_due(now);
    }

    // Throws ScreenLost or RendererLost.
    void open(Renderer& renderer, Time now);
    void close();

    // Closes the screen, and delays the next attempt by longer each time.
    void fail(Time now);
    void forget_failures() { retry_.reset(); }

    // After repeated failures the screen gets only one plane. This says when to try all again.
    [[nodiscard]] bool should_retry_all_planes(Time now) const;

    // Whether the last attempt failed, and it is time for the probe that precedes the next.
    [[nodiscard]] bool wants_probe(Time now) const {
        return state_ == State::failed && retry_.is_due(now);
    }
    [[nodiscard]] Time retry_due() const { return retry_.due(); }

    // Whether the display has been open in a larger mode than the one that it is assigned now.
    [[nodiscard]] bool had_larger_mode() const {
        return assignment_->request.mode.size.area() < largest_mode_area_;
    }

    [[nodiscard]] State state() const { return state_; }
    [[nodiscard]] const std::optional<Assignment>& assignment() const { return assignment_; }

    // Null unless the state is `open` or `lost`.
    [[nodiscard]] Screen* screen() const { return screen_.get(); }

private:
    State state_ = State::unassigned;
    std::optional<Assignment> assignment_;
    std::unique_ptr<Screen> screen_;
    Backoff retry_{std::chrono::milliseconds(100), std::chrono::seconds(5)};
    Time opened_at_;
    bool limited_to_one_plane_ = false;
    int64_t largest_mode_area_ = 0;
};

}  // namespace vitrine::runtime
