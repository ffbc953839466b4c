#include "runtime/remote/remote_control.h"

#include "base/log.h"
#include "runtime/control/kept_variables.h"

namespace vitrine::runtime {

RemoteControl::RemoteControl(DeployOptions options, StateFolder state)
    : deployer_(std::move(options), mailbox_),
      state_(std::move(state)),
      playlists_(PlaylistStore(state_.playlists()), override_store_) {}

void RemoteControl::listen(const ApiOptions& options, Sign& sign) {
    try {
        remove_abandoned_uploads(state_.incoming());
        api_.emplace(options, control_context(sign),
                     options.pairs ? &pairing_.emplace(state_) : nullptr);
    } catch (const std::runtime_error&) {
        pairing_.reset();
        throw;
    }
}

// No thread may be left waiting for a loop that has ended.
void RemoteControl::stop(Time now) {
    now_ = now;
    mailbox_.close();
    deployer_.stop();
    if (agent_) {
        agent_->finish();
    }
    api_.reset();
    agent_.reset();
}

void RemoteControl::attach(EventLoop& loop, Sign& sign) {
    restore_variables(sign);
    loop.watch([this] { return mailbox_.fd(); });
    loop.watch([this] { return playlists_.fd(); },
               [this, &sign](Time) { playlists_.take_news(sign); });
    if (pairing_) {
        loop.watch([this] { return pairing_->fd(); }, [this](Time) { pairing_->take_news(); });
    }
    loop.add_step(EventLoop::Phase::before_frame, [this, &loop, &sign](Time now) {
        times_ = loop.times();
        return before_frame(sign, now);
    });
    loop.add_step(EventLoop::Phase::after_frame,
                  [this, &sign](Time now) { return after_frame(sign, now); });
}

void RemoteControl::restore_variables(Sign& sign) {
    if (state_.root.empty()) {
        return;
    }
    try {
        for (const auto& [name, value] : read_kept_variables(state_.variables())) {
            override_store_.set_variable(name, value);
        }
    } catch (const std::runtime_error& error) {
        sign.report("variables", error.what());
    }
}

// A code's life is counted on the monotonic clock, because NTP often sets the other meanwhile.
Time RemoteControl::step_pairing(Sign& sign, Time now) {
    const Instant monotonic = monotonic_now();
    const std::optional<Instant> due = pairing_->step(monotonic);
    override_store_.set_pairing(pairing_->notice());
    sign.report("browsers", pairing_->problem());
    return due ? now + std::chrono::ceil<Duration>(*due - monotonic) : never;
}

Time RemoteControl::before_frame(Sign& sign, Time now) {
    now_ = now;
    override_store_.follow_clock(now, monotonic_now());
    mailbox_.serve();
    deployer_.before_frame(sign, now);
    if (!state_.root.empty()) {
        playlists_.follow_layout(sign);
    }
    const Time pairing_due = pairing_ ? step_pairing(sign, now) : never;
    const Time due = std::min(pairing_due, override_store_.step(now));
    sign.set_overrides(override_store_.overrides());
    return due;
}

Time RemoteControl::after_frame(Sign& sign, Time now) {
    const Time due = std::min({deployer_.after_frame(sign, now), agent_ ? agent_->step() : never});
    if (!sign.take_publications().empty()) {
        log("a `publish` action needs a broker; start the sign with --mqtt");
    }
    return due;
}

}  // namespace vitrine::runtime
