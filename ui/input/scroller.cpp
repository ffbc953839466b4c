#include "ui/input/scroller.h"

#include <algorithm>
#include <cmath>

namespace vitrine::ui {
namespace {

constexpr double decay_seconds = 0.325;  // in which the speed falls to 1/e
constexpr double least_speed = 40;
constexpr std::chrono::milliseconds longest_pause(80);  // of a finger that still flicks

double in_seconds(Duration span) {
    return std::chrono::duration<double>(span).count();
}

}  // namespace

void Scroller::drag(const Scrolling& list, double distance, Duration time, SessionState& session) {
    const Duration elapsed = time - dragged_at_.value_or(time - longest_pause);
    speed_ = elapsed >= longest_pause
                 ? 0
                 : std::lerp(speed_, -distance / std::max(in_seconds(elapsed), 0.001), 0.6);
    dragged_at_ = time;
    list_ = list;
    list_.offset = std::clamp(list.offset - distance, 0.0, list.range);
    move_to(list_.offset, session);
}

void Scroller::let_go(Duration time, Time now) {
    if (const std::optional<Duration> last = std::exchange(dragged_at_, std::nullopt);
        last && time - *last < longest_pause && std::abs(speed_) > least_speed) {
        coasting_since_ = now;
    }
}

Time Scroller::coast(Time now, SessionState& session) {
    if (!coasting_since_) {
        return never;
    }
    const double left = std::exp(-std::abs(in_seconds(now - *coasting_since_)) / decay_seconds);
    const double offset = list_.offset + speed_ * decay_seconds * (1 - left);
    move_to(offset, session);
    if (std::abs(speed_) * left < least_speed || offset < 0 || offset > list_.range) {
        stop();
        return never;
    }
    return now + std::chrono::milliseconds(16);
}

void Scroller::move_to(double offset, SessionState& session) const {
    session.values[session_key::scroll(list_.list)] =
        Value::of_number(std::clamp(offset, 0.0, list_.range)).text;
}

}  // namespace vitrine::ui
