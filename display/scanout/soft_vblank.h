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
    [[nodiscard]] std::vector<Event> take_due();

private:
    void set_timer();

    TimerFd timer_;
    std::multimap<Instant, Event> waiting_;
};

}  // namespace vitrine::scanout
