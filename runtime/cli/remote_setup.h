#pragma once

#include "base/temporary_folder.h"
#include "runtime/cli/commands.h"
#include "runtime/remote/remote_control.h"

namespace vitrine::runtime {

// Makes a RemoteControl as the flags of `run` ask. With --state the sign is taken to be unattended:
// what is wrong with those flags is then logged, and the sign is shown all the same.
class RemoteSetup {
public:
    explicit RemoteSetup(const Arguments& arguments);

    [[nodiscard]] RemoteControl& remote() { return *remote_; }

    // Opens the port, and joins the fleet.
    void connect(Sign& sign);

private:
    void attempt(const std::function<void()>& step) const;
    [[nodiscard]] FleetOptions fleet_options() const;

    const Arguments& arguments_;
    std::optional<TemporaryFolder> scratch_;  // in place of --state
    std::filesystem::path folder_;
    std::optional<RemoteControl> remote_;
};

}  // namespace vitrine::runtime
