#pragma once

#include <chrono>

namespace vitrine {

using Duration = std::chrono::microseconds;

// A time on the wall clock, which can be stepped. `Instant` is the monotonic counterpart.
using Time = std::chrono::sys_time<Duration>;

// The time of a change that will not come.
inline constexpr Time never = Time::max();

// The start of the period that holds `now`, with periods counted from 1970.
[[nodiscard]] constexpr Time period_start(Time now, Duration period) {
    return now - (now.time_since_epoch() % period + period) % period;
}

}  // namespace vitrine
