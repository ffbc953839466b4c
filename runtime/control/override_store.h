#pragma once

#include <memory>

#include "base/timer_fd.h"
#include "ui/value/remote_overrides.h"

namespace vitrine::runtime {

// Keeps what an operator has overridden, and ends each override when its time is up.
class OverrideStore {
public:
    // A variable that `set_variable` has set wins over the fleet's.
    void set_fleet_variables(ui::Variables variables);
    void set_variable(const std::string& name, std::optional<std::string> value);

    // An empty name or text ends the override.
    void show_page(const std::string& name, Time now, Duration duration);
    void show_message(std::string text, Time now, Duration duration);
    void set_power(std::optional<bool> on) { overrides_.power = on; }
    void set_playlists(const ui::OwnerPlaylists& playlists) { overrides_.playlists = playlists; }
    void set_pairing(const std::optional<ui::PairingNotice>& notice) {
        overrides_.pairing = notice;
    }

    // Ends the overrides that have expired, and returns when the next one expires.
    [[nodiscard]] Time step(Time now);

    // The overrides as of the last step. It stays the same object until they change.
    [[nodiscard]] const std::shared_ptr<const ui::RemoteOverrides>& overrides() const {
        return published_;
    }

    // Call this before anything else at a new time. If the clock was stepped since the last call,
    // what is to end after a while still lasts that long.
    void follow_clock(Time now, Instant monotonic);

private:
    // When an override ends. Setting the clock back does not make it last longer than `length` from
    // then.
    struct Expiry {
        Time start;
        std::optional<Duration> length;

        [[nodiscard]] Time end(Time now);
    };

    void merge_variables();

    ui::Variables fleet_variables_;
    ui::Variables api_variables_;
    ui::RemoteOverrides overrides_;
    Expiry page_expiry_;
    Expiry message_expiry_;
    std::optional<Duration> clock_offset_;  // from the monotonic clock
    std::shared_ptr<const ui::RemoteOverrides> published_ = std::make_shared<ui::RemoteOverrides>();
};

}  // namespace vitrine::runtime
