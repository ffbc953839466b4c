#include "runtime/output/output_connection.h"

#include <algorithm>
#include <functional>

namespace vitrine::runtime {
namespace {

// After so many failures in a row, one plane is all that we ask of the display, for a while.
constexpr int failures_before_one_plane = 4;
constexpr std::chrono::hours time_on_one_plane{1};

// A screen that lasted this long has recovered.
constexpr std::chrono::seconds time_to_recover{30};

bool keeps_all_of(const Assignment& offer, const Assignment& held) {
    ScreenRequest request = offer.request;
    const auto is_held = [&](const PlaneCaps& plane) {
        return std::count(held.request.planes.begin(), held.request.planes.end(), plane) > 0;
    };
    std::erase_if(request.planes, std::not_fn(is_held));
    return request == held.request && !request.planes.empty() &&
           offer.display.orientation == held.display.orientation;
}

}  // namespace

void OutputConnection::assign(std::optional<Assignment> assignment) {
    if (!assignment || !assignment_ || !keeps_all_of(*assignment, *assignment_)) {
        screen_.reset();
        retry_.reset();
    }
    if (screen_) {
        assignment->request = assignment_->request;
        state_ = screen_->is_alive() ? State::open : State::lost;
    } else {
        state_ = assignment ? State::closed : State::unassigned;
    }
    assignment_ = std::move(assignment);
}

void OutputConnection::open(Renderer& renderer, Time now) {
    ScreenRequest request = assignment_->request;
    limited_to_one_plane_ =
        retry_.attempts() >= failures_before_one_plane && request.plane_count() > 1;
    if (limited_to_one_plane_) {
        request.planes.resize(1);
        request.planes.front().underlays.clear();
    }
    screen_ = renderer.open(request);
    state_ = State::open;
    opened_at_ = now;
    largest_mode_area_ = std::max(largest_mode_area_, request.mode.size.area());
}

void OutputConnection::close() {
    if (screen_) {
        screen_.reset();
        state_ = State::closed;
    }
}

void OutputConnection::fail(Time now) {
    if (screen_ && std::chrono::abs(now - opened_at_) > time_to_recover) {
        retry_.reset();
    }
    screen_.reset();
    state_ = State::failed;
    retry_.schedule(now);
}

bool OutputConnection::should_retry_all_planes(Time now) const {
    return screen_ && limited_to_one_plane_ &&
           std::chrono::abs(now - opened_at_) >= time_on_one_plane;
}

}  // namespace vitrine::runtime
