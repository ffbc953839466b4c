#pragma once

#include "runtime/api/control_api.h"
#include "runtime/fleet/agent.h"

namespace vitrine::runtime {

// Owns everything that controls a running sign over the network. It is made before the sign,
// because the sign starts on the bundle that was last deployed.
class RemoteControl : NonCopyable {
public:
    // `state` has no root for a sign that stores nothing.
    RemoteControl(DeployOptions options, StateFolder state);
    ~RemoteControl() { stop(now_); }

    [[nodiscard]] std::optional<DeployedLayout> deployed() const {
        return deployer_.deployed_layout_of(deployer_.current());
    }

    // These throw BadInput or std::runtime_error.
    void listen(const ApiOptions& options, Sign& sign);
    void join(FleetOptions options, Sign& sign) {
        agent_.emplace(std::move(options), control_context(sign));
    }

    // Has the loop apply requests before each frame, and report on the frame after it.
    void attach(EventLoop& loop, Sign& sign);

    // Ends the proof of play, closes the port and leaves the fleet. It does not touch the sign.
    void stop(Time now);

private:
    [[nodiscard]] ControlContext control_context(Sign& sign) {
        return {mailbox_, sign, override_store_, deployer_, times_, now_, playlists_, state_};
    }

    void restore_variables(Sign& sign);
    [[nodiscard]] Time step_pairing(Sign& sign, Time now);
    [[nodiscard]] Time before_frame(Sign& sign, Time now);
    [[nodiscard]] Time after_frame(Sign& sign, Time now);

    Mailbox mailbox_;
    OverrideStore override_store_;
    Deployer deployer_;
    StateFolder state_;
    PlaylistFollower playlists_;
    std::optional<Pairing> pairing_;
    Time now_;
    LoopTimes times_;
    std::optional<FleetAgent> agent_;
    std::optional<ControlApi> api_;
};

}  // namespace vitrine::runtime
