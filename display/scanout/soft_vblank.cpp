#include "display/scanout/soft_vblank.h"

namespace vitrine::scanout {

void SoftVblank::deliver_at_next_refresh(Event event, const Mode& mode) {
    const int refresh_mhz = mode.refresh_mhz > 0 ? mode.refresh_mhz : 60'000;
    const std::chrono::nanoseconds period(1'000'000'000'000 / refresh_mhz);
    const auto refreshes = monotonic_now().time_since_epoch() / period;
    waiting_.emplace(Instant((refreshes + 1) * period), event);
    set_timer();
}

void SoftVblank::cancel_flip(uint32_t connector) {
    std::erase_if(waiting_, [&](const auto& entry) {
        return entry.second.type == Event::Type::flipped && entry.second.connector == connector;
    });
    set_timer();
}

std::vector<Event> SoftVblank::take_due() {
    std::vector<Event> due;
    const Instant now = monotonic_now();
    while (!waiting_.empty() && waiting_.begin()->first <= now) {
        due.push_back(waiting_.extract(waiting_.begin()).mapped());
    }
    set_timer();
    return due;
}

void SoftVblank::set_timer() {
    timer_.set(waiting_.empty() ? std::nullopt
                                : std::optional(waiting_.begin()->first.time_since_epoch()));
}

}  // namespace vitrine::scanout
