#include "runtime/cec/tv_controller.h"

#include <linux/cec-funcs.h>

#include <array>
#include <utility>

namespace vitrine::cec {
namespace {

// With waits that double from 2 seconds, these span a minute. A slow TV starts within that.
constexpr int most_commands = 6;

TvPower power_from(uint8_t status) {
    switch (status) {
    case CEC_OP_POWER_STATUS_ON:
        return TvPower::on;
    case CEC_OP_POWER_STATUS_STANDBY:
        return TvPower::standby;
    case CEC_OP_POWER_STATUS_TO_ON:
        return TvPower::waking;
    case CEC_OP_POWER_STATUS_TO_STANDBY:
        return TvPower::going_to_standby;
    default:
        return TvPower::unknown;
    }
}

// The kernel drops messages that are too short for their opcode.
uint16_t physical_address_at(const cec_msg& message, size_t offset) {
    return static_cast<uint16_t>(message.msg[offset] << 8 | message.msg[offset + 1]);
}

}  // namespace

std::string_view name_of(TvPower power) {
    constexpr std::array<std::string_view, 5> names{"unknown", "on", "standby", "waking",
                                                    "going to standby"};
    return names.at(static_cast<size_t>(power));
}

void TvController::set_wanted(bool on) {
    if (std::exchange(wanted_on_, on) != on) {
        start_commanding();
    }
}

// A TV that has just been plugged in or has had a power cut must be told again. But many TVs also
// drop off the bus in standby, and one that comes back by night was switched on by somebody.
void TvController::set_address(Address address) {
    if (std::exchange(address_, address) == address) {
        return;
    }
    power_ = TvPower::unknown;
    active_source_ = false;
    if (!address.is_valid() && wanted_on_ == false && awaits_report_) {
        phase_ = Phase::obeyed;
    }
    if (wanted_on_ != false || phase_ != Phase::obeyed) {
        start_commanding();
    }
}

// The kernel itself answers requests for our name, vendor, CEC version and physical address.
void TvController::receive(const cec_msg& message) {
    const uint8_t sender = cec_msg_initiator(&message);
    const bool expects_answer =
        cec_msg_is_broadcast(&message) == 0 && sender != CEC_LOG_ADDR_UNREGISTERED;
    switch (const int opcode = cec_msg_opcode(&message)) {
    case CEC_MSG_REPORT_POWER_STATUS:
        if (sender == CEC_LOG_ADDR_TV) {
            note_power(power_from(message.msg[2]));
        }
        break;
    case CEC_MSG_STANDBY:
        power_ = sender == CEC_LOG_ADDR_TV ? TvPower::standby : power_;
        active_source_ = false;
        break;
    case CEC_MSG_GIVE_DEVICE_POWER_STATUS:
        if (expects_answer) {
            cec_msg_report_power_status(&queue_to(sender), wanted_on_ == true
                                                               ? CEC_OP_POWER_STATUS_ON
                                                               : CEC_OP_POWER_STATUS_STANDBY);
        }
        break;
    case CEC_MSG_REQUEST_ACTIVE_SOURCE:
        if (active_source_) {
            announce_active_source();
        }
        break;
    case CEC_MSG_ACTIVE_SOURCE:
    case CEC_MSG_SET_STREAM_PATH:
    case CEC_MSG_ROUTING_INFORMATION:
        follow_route(physical_address_at(message, 2));
        break;
    case CEC_MSG_ROUTING_CHANGE:
        follow_route(physical_address_at(message, 4));
        break;
    case -1:  // A poll has no opcode.
    case CEC_MSG_FEATURE_ABORT:
    case CEC_MSG_USER_CONTROL_PRESSED:
    case CEC_MSG_USER_CONTROL_RELEASED:
        break;
    default:
        if (expects_answer) {
            cec_msg_feature_abort(&queue_to(sender), static_cast<uint8_t>(opcode),
                                  CEC_OP_ABORT_UNRECOGNIZED_OP);
        }
    }
}

Time TvController::step(Time now) {
    if (!wanted_on_ || (!address_.is_valid() && !*wanted_on_)) {
        return never;
    }
    if (!pace_.is_due(now)) {
        return pace_.due();
    }
    if (awaits_report_) {
        power_ = TvPower::unknown;
    }
    if (phase_ == Phase::commanding && pace_.attempts() >= most_commands) {
        phase_ = Phase::gave_up;
    }

    // A TV that says it is in standby, or is off the bus, shows nobody else's picture.
    const bool is_asleep = power_ == TvPower::standby || !address_.is_valid();
    if (phase_ == Phase::commanding || (*wanted_on_ && is_asleep)) {
        send_command();
    }
    if (address_.is_valid()) {
        cec_msg_give_device_power_status(&queue_to(CEC_LOG_ADDR_TV), 0);
        awaits_report_ = true;
    }
    pace_.schedule(now);
    return pace_.due();
}

std::vector<cec_msg> TvController::take_outgoing() {
    return std::exchange(outgoing_, {});
}

void TvController::start_commanding() {
    phase_ = Phase::commanding;
    awaits_report_ = false;
    pace_.reset();
}

// Image View On is the one message that may be sent without an address, for just this purpose.
void TvController::send_command() {
    if (wanted_on_ == false) {
        cec_msg_standby(&queue_to(CEC_LOG_ADDR_TV));
        active_source_ = false;
        return;
    }
    cec_msg_image_view_on(&queue_to(CEC_LOG_ADDR_TV));
    if (address_.is_valid()) {
        announce_active_source();
    }
}

void TvController::note_power(TvPower power) {
    power_ = power;
    awaits_report_ = false;
    const bool wanted_on = wanted_on_ == true;
    if (power == (wanted_on ? TvPower::on : TvPower::standby)) {
        // A TV that was still starting may have missed which input to show.
        if (std::exchange(phase_, Phase::obeyed) != Phase::obeyed && wanted_on) {
            announce_active_source();
        }
    } else if (wanted_on && power == TvPower::standby && phase_ == Phase::obeyed) {
        start_commanding();
    }
}

void TvController::follow_route(uint16_t physical) {
    active_source_ = false;
    if (address_.is_valid() && physical == address_.physical) {
        announce_active_source();
    }
}

void TvController::announce_active_source() {
    cec_msg_active_source(&queue_to(CEC_LOG_ADDR_BROADCAST), address_.physical);
    active_source_ = true;
}

cec_msg& TvController::queue_to(uint8_t destination) {
    cec_msg& message = outgoing_.emplace_back();
    cec_msg_init(&message, address_.logical, destination);
    return message;
}

}  // namespace vitrine::cec
