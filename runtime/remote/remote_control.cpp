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

void RemoteControl::attach(EventLoop& loop, Sign& sign) {
    loop.watch([this] { return mailbox_.fd(); });
    loop.add_step(EventLoop::Phase::before_frame, [this, &loop, &sign](Time now) {
        times_ = loop.times();
        return before_frame(sign, now);
    });
    loop.add_step(EventLoop::Phase::after_frame,
                  [this, &sign](Time now) { return after_frame(sign, now); });
}

Time RemoteControl::before_frame(Sign& sign, Time now) {
    now_ = now;
    override_store_.follow_clock(now, monotonic_now());
    mailbox_.serve();
    deployer_.before_frame(sign, now);
    const Time due = override_store_.step(now);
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
