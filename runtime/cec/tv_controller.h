#pragma once

#include <linux/cec.h>

#include <optional>
#include <string_view>
#include <vector>

#include "base/backoff.h"

// HDMI-CEC is a slow bus on one wire of the HDMI cable, over which devices switch each other.
namespace vitrine::cec {

enum class TvPower { unknown, on, standby, waking, going_to_standby };

[[nodiscard]] std::string_view name_of(TvPower power);

// Our place on the bus. Both parts are invalid while the TV is unplugged, or pretends to be.
struct Address {
    uint16_t physical = CEC_PHYS_ADDR_INVALID;  // the TV's input: 0x2000 is HDMI 2
    uint8_t logical = CEC_LOG_ADDR_UNREGISTERED;

    [[nodiscard]] bool is_valid() const {
        return physical != CEC_PHYS_ADDR_INVALID && logical != CEC_LOG_ADDR_UNREGISTERED;
    }
    bool operator==(const Address&) const = default;
};

// The protocol of a playback device that keeps a TV on or in standby. It has no clock and does no
// I/O: its owner passes in what arrives, and sends what `take_outgoing` returns.
//
// A command is repeated until the TV reports that it has obeyed. After that the TV is asked for its
// state once a minute. A TV that should be on is woken again, because many switch themselves off
// after some hours. A TV that somebody switches on, or to another input, is left alone.
class TvController {
public:
    void set_wanted(bool on);
    void set_address(Address address);
    void receive(const cec_msg& message);

    // Queues what is due, and returns when to be called again.
    [[nodiscard]] Time step(Time now);
    [[nodiscard]] std::vector<cec_msg> take_outgoing();

    [[nodiscard]] TvPower power() const { return power_; }

    // Whether the TV has our input selected, as far as the bus has told.
    [[nodiscard]] bool is_active_source() const { return active_source_; }

private:
    enum class Phase {
        commanding,
        obeyed,   // The TV has reported the wanted state.
        gave_up,  // It has not, after several commands.
    };

    void start_commanding();
    void send_command();
    void note_power(TvPower power);
    void follow_route(uint16_t physical);
    void announce_active_source();
    [[nodiscard]] cec_msg& queue_to(uint8_t destination);

    std::optional<bool> wanted_on_;
    Address address_;
    Phase phase_ = Phase::commanding;
    Backoff pace_{std::chrono::seconds(2), std::chrono::seconds(60)};
    bool awaits_report_ = false;
    TvPower power_ = TvPower::unknown;
    bool active_source_ = false;
    std::vector<cec_msg> outgoing_;
};

}  // namespace vitrine::cec
