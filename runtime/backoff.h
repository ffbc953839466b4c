#pragma once

#include <algorithm>

#include "ui/time/calendar.h"

namespace vitrine::runtime {

// When to try again something that keeps failing: soon at first, then ever more rarely.
class Backoff {
public:
    Backoff(ui::Duration first, ui::Duration longest) : first_(first), longest_(longest) {}

    void schedule(ui::Time now) {
        delay_ = std::clamp(2 * delay_, first_, longest_);
        due_ = now + delay_;
        ++attempts_;
    }

    void reset() { *this = Backoff(first_, longest_); }

    // Also true if the clock has been set back, which would otherwise prolong the wait.
    [[nodiscard]] bool is_due(ui::Time now) const { return now >= due_ || now < due_ - delay_; }
    [[nodiscard]] ui::Time due() const { return due_; }
    [[nodiscard]] int attempts() const { return attempts_; }

private:
    ui::Duration first_;
    ui::Duration longest_;
    ui::Duration delay_{0};
    ui::Time due_ = ui::Time::min();
    int attempts_ = 0;
};

}  // namespace vitrine::runtime
