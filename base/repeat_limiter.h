#pragma once

#include <map>
#include <string>

#include "base/timer_fd.h"

namespace vitrine {

// Keeps a fault that recurs from filling the log, and with it an SD card.
class RepeatLimiter {
public:
    static constexpr int burst = 5;  // of one line in one window
    static constexpr std::chrono::minutes window{10};

    // What to write for `line`, if anything. The first line after a gap says how many it left out.
    [[nodiscard]] std::optional<std::string> admit(const std::string& line, Instant now);

private:
    struct Tally {
        Instant since;
        int64_t count = 0;
    };

    std::map<std::string, Tally> tallies_;
};

}  // namespace vitrine
