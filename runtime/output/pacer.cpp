#include "runtime/output/pacer.h"

#include <algorithm>

namespace vitrine::runtime {

Pacer::Pacer(int refresh_mhz) : period_(1'000'000'000 / std::max(refresh_mhz, 1)) {}

Time Pacer::frame_time(Time now) const {
    constexpr int most_frames_queued = 4;
    if (!last_ || std::chrono::abs(now - *last_) > most_frames_queued * period_) {
        return now;
    }
    const int64_t missed = std::max<int64_t>((now - *last_) / period_, 0);
    return *last_ + (missed + 1) * period_;
}

// A longer gap is a clock that was set, or a screen that was off.
int64_t Pacer::refreshes_missed_before(Time frame_time) const {
    const bool comparable =
        last_ && frame_time > *last_ && frame_time - *last_ < std::chrono::seconds(10);
    return comparable ? std::max<int64_t>((frame_time - *last_) / period_ - 1, 0) : 0;
}

Time Pacer::after_frame(Time now, Time drawn_for, bool presented, Time next_change) {
    const bool moving = next_change <= drawn_for + period_;
    last_ = moving ? std::optional(drawn_for) : std::nullopt;
    if (!moving) {
        return next_change;
    }
    return presented ? now : std::max(drawn_for, now + period_ / 2);
}

}  // namespace vitrine::runtime
