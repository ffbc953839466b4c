#pragma once

#include <set>

#include "runtime/output/output_manager.h"

namespace vitrine::runtime {

struct Health {
    enum class State {
        showing,  // every screen that is plugged in gets its frames
        partly,   // some do
        waiting,  // none is plugged in, which no restart would mend
        stuck,
    };

    State state = State::stuck;
    std::string screens;  // that are showing: "HDMI-A-1 at 1920x1080@60"
    std::string trouble;  // with the others
};

// Judges whether a sign's frames reach its screens. That a screen took a frame proves little, so
// at the start and after each recovery this waits for a flip. From then on, a flip that stalls
// makes the screen fail.
class HealthCheck {
public:
    // Call after each step of the sign, with the same time.
    [[nodiscard]] Health examine(const OutputManager& output_manager, Time now);

private:
    std::set<std::string> proven_;  // the displays that were seen to flip
    int64_t recoveries_ = 0;
};

}  // namespace vitrine::runtime
