#include "display/scanout/soft_vblank.h"

#include <algorithm>

namespace vitrine::scanout {

void SoftVblank::deliver_at_next_refresh(Event event, const Mode& mode) {
    const int refresh_mhz = mode.refresh_mhz > 0 ? mode.refresh_mhz : 60'000;
    const std::chrono::nanoseconds period(1'000'000'000'000 / refresh_mhz);
    const auto refreshes = monotonic_now().time_since_epoch() / period;
    const Instant time((refreshes + 1) * period);
    const auto later = std::find_if(waiting_.begin(), waiting_.end(),
                                    [&](const auto& entry) { return entry.first > time; });
    waiting_.emplace(later, time, event);
    set_timer();
}

void SoftVblank::cancel_flip(uint32_t connector) {
    std::erase_if(waiting_, [&](const auto& entry) {
        return entry.second.type == Event::Type::flipped && entry.second.connector == connector;
    });
    set_timer();
}

std::vector<Event>& SoftVblank::take_due() {
    due_.clear();
    const Instant now = monotonic_now();
    while (!waiting_.empty() && waiting_.begin()->first <= now) {
        due_.push_back(waiting_.front().second);
        waiting_.erase(waiting_.begin());
    }
    set_timer();
    return due_;
}

void SoftVblank::set_timer() {
    timer_.set(waiting_.empty() ? std::nullopt
                                : std::optional(waiting_.begin()->first.time_since_epoch()));
}

}  // namespace vitrine::scanout
