#pragma once

#include "runtime/fleet/agent.h"
#include "runtime/api/control_api.h"

namespace vitrine::runtime {

// All that steers a running sign from afar. It is made before the sign, which starts on the bundle
// that was last deployed.
class Remote : Pinned {
public:
    explicit Remote(DeployOptions options) : deployer_(std::move(options), mailbox_) {}
    ~Remote() { stop(now_); }

    [[nodiscard]] std::optional<Delivery> delivery() const {
        return deployer_.delivery_of(deployer_.current());
    }

    // These throw BadInput or std::runtime_error.
    void listen(const ApiOptions& options, Sign& sign) { api_.emplace(options, helm_of(sign)); }
    void join(FleetOptions options, Sign& sign) {
        agent_.emplace(std::move(options), helm_of(sign));
    }

    // In place of Sign::step. `fd` becoming readable also asks for one.
    [[nodiscard]] Time step(Sign& sign, Time now);
    [[nodiscard]] int fd() const { return mailbox_.fd(); }

    // Ends the proof of play, closes the port and leaves the fleet. It does not touch the sign.
    void stop(Time now);

private:
    [[nodiscard]] Helm helm_of(Sign& sign) {
        return {mailbox_, sign, steering_, deployer_, times_, now_};
    }

    Mailbox mailbox_;
    Steering steering_;
    Deployer deployer_;
    Time now_;
    LoopTimes times_;
    const Instant started_ = monotonic_now();
    std::optional<Instant> fell_asleep_;
    std::optional<Agent> agent_;
    std::optional<Api> api_;
};

}  // namespace vitrine::runtime
