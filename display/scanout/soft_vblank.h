#pragma once

#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// Delivers events at a mode's refresh rate, for displays that have no vertical blank of their
// own. Its timer runs only while an event waits.
class SoftVblank {
public:
    [[nodiscard]] int fd() const { return timer_.fd(); }

    void deliver_at_next_refresh(Event event, const Mode& mode);
    void cancel_flip(uint32_t connector);

    // The caller may add to the result, which is valid until the next call.
    [[nodiscard]] std::vector<Event>& take_due();

private:
    void set_timer();

    TimerFd timer_;
    std::vector<std::pair<Instant, Event>> waiting_;  // the earliest first
    std::vector<Event> due_;
};

}  // namespace vitrine::scanout
