#pragma once

#include <string>

#include "base/owned.h"
#include "runtime/cec/tv_controller.h"

namespace vitrine::cec {

// One of the kernel's CEC adapters, claimed as a playback device. No call waits for the bus. Each
// throws std::system_error if the adapter fails or is unplugged.
class Adapter : NonCopyable {
public:
    explicit Adapter(std::string path);
    ~Adapter();

    [[nodiscard]] const std::string& path() const { return path_; }

    // It signals POLLIN for a message, and POLLPRI for a change of address.
    [[nodiscard]] int fd() const { return fd_.get(); }

    // A USB adapter cannot see the TV's EDID, and must be told which input it is plugged into.
    [[nodiscard]] bool needs_physical_address() const { return needs_physical_address_; }
    void set_physical_address(uint16_t address);

    // A message that the bus cannot take now is dropped, as if it had been lost on the wire.
    void transmit(cec_msg message);

    // The next message from another device, if one is waiting.
    [[nodiscard]] std::optional<cec_msg> receive();

    // Our address, if it may have changed since the last call. The first call always has one.
    [[nodiscard]] std::optional<Address> read_address_change();

private:
    void claim_logical_address();

    std::string path_;
    UniqueFd fd_;
    bool needs_physical_address_ = false;
    bool claimed_ = false;  // by us, and not by the system before we came
};

}  // namespace vitrine::cec
