#pragma once

#include "runtime/loop/event_loop.h"

namespace vitrine::runtime {

// A sign's time: the system's, or one that runs on from where it was set.
class SignClock {
public:
    void set(std::optional<Time> time) { offset_ = time ? *time - system_time() : Duration(0); }

    [[nodiscard]] Time now() const { return system_time() + offset_; }
    [[nodiscard]] Time to_system(Time time) const { return time == never ? time : time - offset_; }

private:
    Duration offset_{0};
};

}  // namespace vitrine::runtime
