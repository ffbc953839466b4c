#pragma once

#include "ui/model/hit_area.h"
#include "ui/value/session_state.h"

namespace vitrine::ui {

// Moves the list under a finger, and lets it coast to rest after a flick. Distances are in the
// list's layer's pixels, and `time` is the input device's.
class Scroller {
public:
    void drag(const Scrolling& list, double distance, Duration time, SessionState& session);
    void let_go(Duration time, Time now);

    // True if it was coasting, so that the touch which stops it need not also choose a row.
    bool stop() { return std::exchange(coasting_since_, std::nullopt).has_value(); }

    // Returns when to be called again.
    [[nodiscard]] Time coast(Time now, SessionState& session);

private:
    void move_to(double offset, SessionState& session) const;

    Scrolling list_;
    double speed_ = 0;  // a second
    std::optional<Duration> dragged_at_;
    std::optional<Time> coasting_since_;
};

}  // namespace vitrine::ui
