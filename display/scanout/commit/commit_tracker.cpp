#include "display/scanout/commit/commit_tracker.h"

#include <poll.h>

#include <algorithm>

#include "base/log.h"

namespace vitrine::scanout {

CommitTracker::Claim::Claim(CommitTracker& tracker, uint32_t connector)
    : tracker_(tracker), connector_(connector), epoch_(tracker.epoch(connector)) {
    ++tracker_.connectors_[connector_].claims;
}

CommitTracker::Claim::~Claim() {
    ConnectorState& state = tracker_.connectors_[connector_];
    --state.claims;
    state.busy_since.reset();
}

CommitTracker::CommitTracker(Settings settings, Hooks hooks)
    : hooks_(std::move(hooks)), selector_(std::move(settings)) {
    poll_set_.add(timer_.fd());
}

void CommitTracker::probe() {
    const bool in_use = std::any_of(connectors_.begin(), connectors_.end(),
                                    [](const ConnectorState& state) { return state.claims > 0; });
    description_ = selector_.probe(in_use, [&](Scanout& better) {
        for (uint32_t index = 0; index < connectors_.size(); ++index) {
            lose(index);
        }
        poll_set_.add(better.fd());
    });
    connectors_.resize(std::max(connectors_.size(), description_.connectors.size()));

    for (uint32_t index = 0; index < description_.connectors.size(); ++index) {
        // A broken link is an event. Were it kept as state, a second break would look like no
        // change.
        Connector& connector = description_.connectors[index];
        const bool link_broke = std::exchange(connector.link_broken, false);
        const Frame& shown = committed(index);
        if (shown.planes.empty()) {
            continue;
        }
        if (link_broke) {
            lose(index, "the link to the screen broke");
        } else if (!connector.offers(shown.mode) || !description_.in_control) {
            lose(index);
        }
    }
    needs_probe_ = false;
}

std::shared_ptr<Buffer> CommitTracker::allocate(const BufferRequest& request) {
    try {
        return memory_.count(device().allocate(request));
    } catch (const std::system_error& error) {
        if (!is_out_of_memory(error)) {
            throw;
        }
        bool released = false;
        for (uint32_t index = 0; index < connectors_.size(); ++index) {
            if (connectors_[index].claims == 0 && !committed(index).planes.empty()) {
                release(index);
                released = true;
            }
        }
        if (!released) {
            throw;
        }
    }
    return memory_.count(device().allocate(request));
}

const Frame& CommitTracker::committed(uint32_t connector) const {
    return connectors_.at(connector).committed;
}

bool CommitTracker::is_flipping(uint32_t connector) const {
    return connectors_.at(connector).flip_deadline.has_value();
}

uint64_t CommitTracker::epoch(uint32_t connector) const {
    return connectors_.at(connector).epoch;
}

std::optional<Refusal> CommitTracker::test(const Frame& frame) {
    Arrangement& tested = connectors_.at(frame.connector).tested;
    if (tested.matches(frame)) {
        return std::nullopt;
    }
    std::optional<Refusal> refusal = take_planes(frame);
    if (!refusal) {
        refusal = device().test(frame);
    }
    if (refusal) {
        return handle_refusal(frame, std::move(*refusal));
    }
    tested.assign(frame);
    return std::nullopt;
}

std::optional<Refusal> CommitTracker::commit(const Frame& frame) {
    if (std::optional<Refusal> refusal = test(frame)) {
        return refusal;
    }
    std::optional<Refusal> refusal = take_planes(frame);
    if (!refusal) {
        refusal = device().commit(frame);
    }
    if (refusal) {
        return handle_refusal(frame, std::move(*refusal));
    }

    selector_.log_commit(frame, description_.connectors[frame.connector].name);
    const Instant deadline = hooks_.now() + longest_flip;
    ConnectorState& state = connectors_[frame.connector];
    state.committed = frame;
    state.busy_since.reset();
    state.flip_deadline = deadline;
    wake_by(deadline);
    return std::nullopt;
}

void CommitTracker::release(uint32_t connector) {
    ConnectorState& state = connectors_.at(connector);
    if (!std::exchange(state.committed, {}).planes.empty()) {
        std::ignore = device().commit({.connector = connector});
    }
    state.tested = {};
    state.busy_since.reset();

    // The flip's event will never come, so whoever waits for it is woken by the timer.
    if (std::exchange(state.flip_deadline, std::nullopt)) {
        wake_by(hooks_.now());
    }
}

void CommitTracker::lose(uint32_t connector, std::string_view cause) {
    if (!cause.empty()) {
        log("{}: {}", description_.connectors.at(connector).name, cause);
    }
    release(connector);
    ++connectors_[connector].epoch;
    if (hooks_.on_lost) {
        hooks_.on_lost(connector);
    }
}

bool CommitTracker::try_to_free_plane(uint32_t connector, uint32_t plane) {
    if (committed(connector).find(plane) != nullptr && connectors_[connector].claims == 0) {
        release(connector);
    }
    return committed(connector).find(plane) == nullptr;
}

bool CommitTracker::read_events() {
    take_events();
    return std::exchange(needs_probe_, false);
}

// The caller's loop may be waiting for an event that is taken here, so it is woken afterwards.
void CommitTracker::wait_for_flip(uint32_t connector) {
    if (!is_flipping(connector)) {
        return;
    }
    while (is_flipping(connector)) {
        pollfd ready{.fd = fd(), .events = POLLIN};
        poll(&ready, 1, -1);
        take_events();
    }
    wake_by(hooks_.now());
}

void CommitTracker::stop_idle_timer() {
    const bool waiting = std::any_of(
        connectors_.begin(), connectors_.end(),
        [](const ConnectorState& state) { return state.flip_deadline || state.busy_since; });
    if (!waiting && alarm_ > hooks_.now()) {
        check_deadlines();
    }
}

// The kernel refuses to move a plane that is on from one CRTC to another. A screen that has a
// client gives the plane up with its next frame, and one that has none goes dark.
std::optional<Refusal> CommitTracker::take_planes(const Frame& frame) {
    for (uint32_t other = 0; other < connectors_.size(); ++other) {
        for (const PlaneState& state : frame.planes) {
            if (other != frame.connector && !try_to_free_plane(other, state.plane)) {
                return Refusal{Refusal::Cause::busy, "another screen has one of its planes"};
            }
        }
    }
    return std::nullopt;
}

Refusal CommitTracker::handle_refusal(const Frame& frame, Refusal refusal) {
    ConnectorState& state = connectors_[frame.connector];
    const Instant now = hooks_.now();

    // A modeset on another CRTC can make ours busy for a moment.
    if (refusal.cause == Refusal::Cause::busy) {
        const Instant since = state.busy_since.value_or(now);
        if (now - since < longest_flip) {
            state.busy_since = since;
            wake_by(now + busy_retry_interval);
            return refusal;
        }
        refusal.cause = Refusal::Cause::failed;
    }
    state.busy_since.reset();

    if (refusal.cause == Refusal::Cause::invalid) {
        log("{} refused an arrangement of {} plane(s): {}",
            description_.connectors[frame.connector].name, frame.planes.size(), refusal.reason);
        state.tested = {};
        return refusal;
    }
    lose(frame.connector, "a commit failed: " + refusal.reason);
    if (refusal.cause == Refusal::Cause::no_permission) {
        lose_master();
    }
    return refusal;
}

// The new master may change anything, so nothing that we committed can be built upon.
void CommitTracker::lose_master() {
    description_.in_control = false;
    for (uint32_t index = 0; index < connectors_.size(); ++index) {
        if (!committed(index).planes.empty()) {
            lose(index);
        }
    }
    needs_probe_ = true;
    wake_by(hooks_.now());
}

void CommitTracker::take_events() {
    if (!has_device()) {
        return;
    }
    for (const Event& event : device().read_events()) {
        switch (event.type) {
        case Event::Type::flipped:
            connectors_.at(event.connector).flip_deadline.reset();
            break;
        case Event::Type::vblank:
            if (hooks_.on_vblank) {
                hooks_.on_vblank(event.connector);
            }
            break;
        case Event::Type::changed:
            needs_probe_ = true;
            break;
        }
    }
    if (alarm_ && *alarm_ <= hooks_.now()) {
        check_deadlines();
    }
}

void CommitTracker::check_deadlines() {
    const Instant now = hooks_.now();
    std::optional<Instant> next;
    for (uint32_t index = 0; index < connectors_.size(); ++index) {
        const std::optional<Instant> deadline = connectors_[index].flip_deadline;
        if (deadline && *deadline <= now) {
            lose(index, "a flip never completed");
            needs_probe_ = true;
        } else if (deadline) {
            next = std::min(next.value_or(Instant::max()), *deadline);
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

}  // namespace vitrine::scanout
