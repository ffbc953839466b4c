#pragma once

#include <chrono>
#include <optional>

#include "base/owned.h"

namespace vitrine {

// CLOCK_MONOTONIC, which also stamps the kernel's flip events.
using Instant = std::chrono::steady_clock::time_point;

[[nodiscard]] inline Instant monotonic_now() {
    return std::chrono::steady_clock::now();
}

// Throws std::system_error if the call that made `fd` failed.
[[nodiscard]] UniqueFd checked_fd(int fd, const char* call);

// A descriptor that becomes readable at a set time.
class TimerFd {
public:
    // A CLOCK_REALTIME timer also fires when the clock is stepped.
    explicit TimerFd(clockid_t clock = CLOCK_MONOTONIC);

    [[nodiscard]] int fd() const { return fd_.get(); }

    // `since_epoch` is on the timer's clock; nullopt stops it. Either way it is no longer readable.
    void set(std::optional<std::chrono::nanoseconds> since_epoch);

private:
    clockid_t clock_;
    UniqueFd fd_;
};

// A descriptor that one thread makes readable for another.
class EventFd {
public:
    EventFd();

    [[nodiscard]] int fd() const { return fd_.get(); }
    void signal() const;

    // Whether it was signalled since the last call.
    bool take();

private:
    UniqueFd fd_;
};

// One descriptor that is readable while any of several is.
class PollSet {
public:
    PollSet();

    [[nodiscard]] int fd() const { return fd_.get(); }

    // Closing a descriptor takes it out again. A negative one is ignored.
    void add(int member);

private:
    UniqueFd fd_;
};

// Reads a non-blocking descriptor empty, and says whether it held anything.
bool drain(int fd);

}  // namespace vitrine
