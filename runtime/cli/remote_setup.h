#pragma once

#include "base/temporary_folder.h"
#include "runtime/cli/flags.h"
#include "runtime/remote/remote_control.h"

namespace vitrine::runtime {

// The flags with which `run` can be controlled over the network.
struct RemoteFlags {
    std::string listen;
    std::string tls_certificate;
    std::string tls_key;
    bool plain_http = false;
    bool pair = false;

    std::string ca;
    std::string mqtt;
    std::string id;
    std::vector<std::string> groups;
    std::string plays;

    std::string trust;
    std::vector<std::string> secrets;
};

void add_remote_flags(CLI::App& run, RemoteFlags& flags);

// Makes a RemoteControl as the flags of `run` ask. With --state the sign is taken to be unattended:
// what is wrong with those flags is then logged, and the sign is shown all the same.
class RemoteSetup {
public:
    RemoteSetup(const RemoteFlags& flags, const std::filesystem::path& layout_file,
                const std::filesystem::path& state);

    [[nodiscard]] RemoteControl& remote() { return *remote_; }

    // The folder of --state, or its stand-in. It has no root if the sign stores nothing.
    [[nodiscard]] const StateFolder& state() const { return state_; }

    // Opens the port, and joins the fleet.
    void connect(Sign& sign);

private:
    void attempt(const std::function<void()>& step) const;
    [[nodiscard]] FleetOptions fleet_options() const;

    const RemoteFlags& flags_;
    bool has_state_;
    std::optional<TemporaryFolder> scratch_;  // It stands in for --state.
    StateFolder state_;
    std::filesystem::path folder_;
    std::optional<RemoteControl> remote_;
};

}  // namespace vitrine::runtime
