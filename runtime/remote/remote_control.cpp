#include "runtime/remote/remote_control.h"

#include "base/log.h"

namespace vitrine::runtime {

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

Time RemoteControl::step(Sign& sign, Time now) {
    const Instant woke = monotonic_now();
    times_ = {woke - started_, times_.asleep + (woke - fell_asleep_.value_or(woke))};
    now_ = now;

    mailbox_.serve();
    deployer_.before_frame(sign, now);
    Time due = override_store_.step(now);
    sign.set_overrides(override_store_.overrides());
    due = std::min(due, sign.step(now));
    due = std::min({due, deployer_.after_frame(sign, now), agent_ ? agent_->step() : never});
    if (!sign.take_publications().empty()) {
        log("a `publish` action needs a broker; start the sign with --mqtt");
    }

    fell_asleep_ = monotonic_now();
    return due;
}

}  // namespace vitrine::runtime
