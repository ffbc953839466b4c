#include "display/render_cpu/commit_tracker.h"

#include <poll.h>

#include <algorithm>

#include "base/log.h"

namespace vitrine::cpu {

using scanout::Refusal;

CommitTracker::CommitTracker(scanout::Settings settings) : selector_(std::move(settings)) {
    poll_set_.add(timer_.fd());
}

void CommitTracker::probe() {
    const bool in_use = std::any_of(connectors_.begin(), connectors_.end(), [](const auto& entry) {
        return !entry.second.claim.expired();
    });
    description_ = selector_.probe(in_use, [&](scanout::Scanout& better) {
        connectors_.clear();
        poll_set_.add(better.fd());
    });
    for (const auto& [index, pipe] : connectors_) {
        const scanout::Connector& connector = description_.connectors.at(index);
        if (pipe.committed.planes.empty()) {
            continue;
        }
        if (connector.link_broken) {
            log("{}: the link to the screen broke", connector.name);
        }
        if (connector.link_broken || !connector.offers(pipe.committed.mode) ||
            !description_.in_control) {
            lose(index);
        }
    }
}

std::shared_ptr<const CommitTracker::ConnectorClaim> CommitTracker::claim(uint32_t connector) {
    auto made = std::make_shared<ConnectorClaim>(ConnectorClaim{connector});
    connectors_[connector].claim = made;
    return made;
}

bool CommitTracker::is_flipping(uint32_t connector) const {
    return connectors_.at(connector).flip_deadline.has_value();
}

// A modeset on another CRTC can make ours busy for a moment.
std::optional<scanout::Refusal> CommitTracker::commit(scanout::Frame frame) {
    ConnectorProgress& pipe = connectors_.at(frame.connector);
    std::optional<scanout::Refusal> refusal = claim_planes(frame);
    refusal = refusal ? refusal : device().commit(frame);
    const Instant now = monotonic_now();
    if (refusal && refusal->cause == Refusal::Cause::busy) {
        pipe.refused_since = pipe.refused_since.value_or(now);
        if (now - *pipe.refused_since < scanout::longest_flip) {
            wake_by(now + std::chrono::milliseconds(5));
            return refusal;
        }
        refusal->cause = Refusal::Cause::failed;
    }
    pipe.refused_since.reset();
    if (!refusal) {
        selector_.log_commit(frame, description_.connectors[frame.connector].name);
        pipe.committed = std::move(frame);
        pipe.flip_deadline = now + scanout::longest_flip;
        wake_by(*pipe.flip_deadline);
    }
    return refusal;
}

void CommitTracker::lose(uint32_t connector) {
    ConnectorProgress& pipe = connectors_.at(connector);
    if (!std::exchange(pipe.committed, {}).planes.empty()) {
        std::ignore = device().commit({.connector = connector});
    }
    pipe.flip_deadline.reset();
    if (const std::shared_ptr<ConnectorClaim> holder = pipe.claim.lock()) {
        holder->lost = true;
    }
}

// The loop may be waiting for an event that is taken here, so it is woken.
void CommitTracker::await_flip(uint32_t connector) {
    if (!is_flipping(connector)) {
        return;
    }
    while (is_flipping(connector)) {
        pollfd ready{.fd = fd(), .events = POLLIN};
        poll(&ready, 1, -1);
        take_events();
    }
    wake_by(Instant());
}

bool CommitTracker::read_events() {
    take_events();
    return std::exchange(changed_, false);
}

// A screen that is open gives a plane up with its next frame. One that was closed goes dark.
std::optional<scanout::Refusal> CommitTracker::claim_planes(const scanout::Frame& frame) {
    for (const auto& [connector, pipe] : connectors_) {
        const auto is_wanted = [&](const scanout::PlaneState& state) {
            return frame.find(state.plane) != nullptr;
        };
        if (connector != frame.connector &&
            std::any_of(pipe.committed.planes.begin(), pipe.committed.planes.end(), is_wanted)) {
            if (!pipe.claim.expired()) {
                return Refusal{Refusal::Cause::busy, "another screen has one of its planes"};
            }
            lose(connector);
        }
    }
    return std::nullopt;
}

void CommitTracker::take_events() {
    if (selector_.device() == nullptr) {
        return;
    }
    for (const scanout::Event& event : device().read_events()) {
        if (event.type == scanout::Event::Type::flipped) {
            connectors_[event.connector].flip_deadline.reset();
        }
        changed_ = changed_ || event.type == scanout::Event::Type::changed;
    }

    if (alarm_ && *alarm_ <= monotonic_now()) {
        check_deadlines();
    }
}

void CommitTracker::rest() {
    if (std::none_of(connectors_.begin(), connectors_.end(),
                     [](const auto& entry) {
                         return entry.second.flip_deadline || entry.second.refused_since;
                     }) &&
        alarm_ > monotonic_now()) {
        check_deadlines();
    }
}

void CommitTracker::check_deadlines() {
    const Instant now = monotonic_now();
    std::optional<Instant> next;
    for (const auto& [connector, pipe] : connectors_) {
        if (pipe.flip_deadline && *pipe.flip_deadline <= now) {
            log("{}: a flip never completed", description_.connectors[connector].name);
            lose(connector);
            changed_ = true;
        } else if (pipe.flip_deadline) {
            next = std::min(next.value_or(Instant::max()), *pipe.flip_deadline);
        }
    }
    if (std::exchange(alarm_, next) != next) {
        timer_.set(next ? std::optional(next->time_since_epoch()) : std::nullopt);
    }
}

void CommitTracker::wake_by(Instant time) {
    if (!alarm_ || time < *alarm_) {
        alarm_ = time;
        timer_.set(time.time_since_epoch());
    }
}

}  // namespace vitrine::cpu
