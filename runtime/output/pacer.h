#pragma once

#include "base/time.h"

namespace vitrine::runtime {

// Decides for which time each frame of a screen is drawn. While things move, that is the time at
// which the frame is expected on screen, in whole refreshes from the last, so that steps are even
// however late the loop wakes.
class Pacer {
public:
    explicit Pacer(int refresh_mhz = 60'000);

    [[nodiscard]] Time frame_time(Time now) const;

    // Between the last frame and one for this time, if things were moving.
    [[nodiscard]] int64_t refreshes_missed_before(Time frame_time) const;

    // Call after each frame that the screen took or did not need. Returns when to draw the next: at
    // once while the screen's own flips set the pace.
    [[nodiscard]] Time after_frame(Time now, Time drawn_for, bool presented, Time next_change);

private:
    Duration period_;
    std::optional<Time> last_;  // of the last frame, while things move
};

}  // namespace vitrine::runtime
