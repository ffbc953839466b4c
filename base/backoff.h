#pragma once

#include <algorithm>

#include "base/time.h"

namespace vitrine {

// Says when to retry something that keeps failing: soon at first, and then ever more rarely.
class Backoff {
public:
    Backoff(Duration first, Duration longest) : first_(first), longest_(longest) {}

    // A `jitter` of up to 1 takes up to half off the wait, so that many need not try at once.
    void schedule(Time now, double jitter = 0) {
        delay_ = std::clamp(2 * delay_, first_, longest_);
        due_ = now + std::chrono::round<Duration>(delay_ * (1 - jitter / 2));
        ++attempts_;
    }

    void reset() { *this = Backoff(first_, longest_); }

    // This is also true if the clock has been set back, which would otherwise prolong the wait.
    [[nodiscard]] bool is_due(Time now) const { return now >= due_ || now < due_ - delay_; }
    [[nodiscard]] Time due() const { return due_; }
    [[nodiscard]] int attempts() const { return attempts_; }

private:
    Duration first_;
    Duration longest_;
    Duration delay_{0};
    Time due_ = Time::min();
    int attempts_ = 0;
};

}  // namespace vitrine
