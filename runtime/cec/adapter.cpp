#include "runtime/cec/adapter.h"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <bit>
#include <system_error>

namespace vitrine::cec {
namespace {

// False if the call failed with one of the `harmless` errors.
bool cec_ioctl(const UniqueFd& fd, unsigned long request, void* argument, const char* action,
               std::initializer_list<int> harmless = {}) {
    if (ioctl(fd.get(), request, argument) == 0) {
        return true;
    }
    if (std::find(harmless.begin(), harmless.end(), errno) == harmless.end()) {
        throw std::system_error(errno, std::generic_category(), action);
    }
    return false;
}

}  // namespace

Adapter::Adapter(std::string path)
    : path_(std::move(path)), fd_(open(path_.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY)) {
    if (!fd_) {
        throw std::system_error(errno, std::generic_category(), "cannot open it");
    }
    cec_caps caps{};
    cec_ioctl(fd_, CEC_ADAP_G_CAPS, &caps, "it is not a CEC adapter");
    needs_physical_address_ = (caps.capabilities & CEC_CAP_PHYS_ADDR) != 0;

    // Others, such as cec-ctl, may still send. Only we answer.
    uint32_t mode = CEC_MODE_INITIATOR | CEC_MODE_EXCL_FOLLOWER;
    cec_ioctl(fd_, CEC_S_MODE, &mode, "another screen or program is using it");
    if ((caps.capabilities & CEC_CAP_LOG_ADDRS) != 0) {
        claim_logical_address();
    }
}

Adapter::~Adapter() {
    if (claimed_) {
        cec_log_addrs none{};
        ioctl(fd_.get(), CEC_ADAP_S_LOG_ADDRS, &none);
    }
}

void Adapter::set_physical_address(uint16_t address) {
    cec_ioctl(fd_, CEC_ADAP_S_PHYS_ADDR, &address, "cannot set its physical address");
}

// The queue may be full, or the address may have gone since the message was made.
void Adapter::transmit(cec_msg message) {
    cec_ioctl(fd_, CEC_TRANSMIT, &message, "cannot send", {EBUSY, ENONET, EINVAL});
}

std::optional<cec_msg> Adapter::receive() {
    cec_msg message{};
    while (cec_ioctl(fd_, CEC_RECEIVE, &message, "cannot receive", {EAGAIN})) {
        // The results of our own transmissions come by the same queue.
        if (message.tx_status == 0 && (message.rx_status & CEC_RX_STATUS_OK) != 0) {
            return message;
        }
    }
    return std::nullopt;
}

std::optional<Address> Adapter::read_address_change() {
    std::optional<Address> address;
    cec_event event{};
    while (cec_ioctl(fd_, CEC_DQEVENT, &event, "cannot read its events", {EAGAIN})) {
        if (event.event == CEC_EVENT_STATE_CHANGE) {
            const unsigned mask = event.state_change.log_addr_mask | CEC_LOG_ADDR_MASK_UNREGISTERED;
            address = {event.state_change.phys_addr, static_cast<uint8_t>(std::countr_zero(mask))};
        }
    }
    return address;
}

// The kernel picks a free address in the background, and again after each hotplug.
void Adapter::claim_logical_address() {
    cec_log_addrs addresses{};
    cec_ioctl(fd_, CEC_ADAP_G_LOG_ADDRS, &addresses, "cannot read its addresses");
    if (addresses.num_log_addrs > 0) {
        return;
    }
    addresses = {
        .cec_version = CEC_OP_CEC_VERSION_1_4,
        .num_log_addrs = 1,
        .vendor_id = CEC_VENDOR_ID_NONE,
        .osd_name = "Vitrine",
        .primary_device_type = {CEC_OP_PRIM_DEVTYPE_PLAYBACK},
        .log_addr_type = {CEC_LOG_ADDR_TYPE_PLAYBACK},
        .all_device_types = {CEC_OP_ALL_DEVTYPE_PLAYBACK},
    };
    claimed_ = cec_ioctl(fd_, CEC_ADAP_S_LOG_ADDRS, &addresses, "cannot claim an address");
}

}  // namespace vitrine::cec
