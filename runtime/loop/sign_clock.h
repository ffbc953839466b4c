#pragma once

#include <optional>

#include "base/time.h"

namespace vitrine::runtime {

[[nodiscard]] Time system_time();

// Whether a time service has set the system's clock, or a battery has kept it.
[[nodiscard]] bool system_clock_is_right();

// A sign's time. It is the system's time, unless it was set, and then it runs on from there.
class SignClock {
public:
    void set(std::optional<Time> time) { offset_ = time ? *time - system_time() : Duration(0); }

    [[nodiscard]] Time now() const { return system_time() + offset_; }
    [[nodiscard]] Time to_system(Time time) const { return time == never ? time : time - offset_; }

private:
    Duration offset_{0};
};

}  // namespace vitrine::runtime
