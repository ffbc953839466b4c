#include "runtime/output/frame_scheduler.h"

#include <algorithm>

namespace vitrine::runtime {

void FrameScheduler::restart(int refresh_mhz, bool announces_free_screens) {
    pacer_ = Pacer(refresh_mhz);
    announces_free_screens_ = announces_free_screens;
    presented_at_.reset();
    busy_since_.reset();
}

void FrameScheduler::set_update_interval(std::optional<Duration> interval) {
    update_interval_ = interval;
    presented_at_.reset();
}

std::optional<Time> FrameScheduler::capped_until(Time now) const {
    if (!update_interval_ || !presented_at_) {
        return std::nullopt;
    }
    const Time start = period_start(now, *update_interval_);
    return start == period_start(*presented_at_, *update_interval_)
               ? std::optional(start + *update_interval_)
               : std::nullopt;
}

Time FrameScheduler::after_busy(Time now) {
    busy_since_ = busy_since_.value_or(now);
    return when_free(now);
}

Time FrameScheduler::after_frame(Time now, const FrameResult& result, Time next_change,
                                 Time overlay_due) {
    const bool presented = result.outcome == FrameResult::Outcome::presented;
    busy_since_.reset();
    shown_for_ = frame_time(now);
    if (presented) {
        presented_at_ = now;
    }

    const Time next =
        std::min(pacer_.after_frame(now, shown_for_, presented, next_change), overlay_due);
    if (const std::optional<Time> allowed = capped_until(now)) {
        return std::max(next, *allowed);
    }
    return result.full && next <= now ? when_free(now) : next;
}

Time FrameScheduler::after_dark_frame(Time now, const FrameResult& result) {
    busy_since_.reset();
    return result.outcome == FrameResult::Outcome::busy ? when_free(now) : never;
}

Time FrameScheduler::when_free(Time now) const {
    constexpr std::chrono::milliseconds poll_interval{4};
    return announces_free_screens_ ? never : now + poll_interval;
}

}  // namespace vitrine::runtime
