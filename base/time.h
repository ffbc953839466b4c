#pragma once

#include <chrono>

namespace vitrine {

using Duration = std::chrono::microseconds;

// A time on the wall clock, which can be stepped. `Instant` is the monotonic counterpart.
using Time = std::chrono::sys_time<Duration>;

// The time of a change that will not come.
inline constexpr Time never = Time::max();

}  // namespace vitrine
