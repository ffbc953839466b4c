#pragma once

#include <string>
#include <vector>

#include "base/owned.h"

namespace vitrine::runtime {

// How someone who stands before the screen can reach this machine.
struct HostAddresses {
    std::string name;
    std::vector<std::string> addresses;  // IPv4 first; none that is loopback or IPv6 link-local

    // The name under which an mDNS responder announces it, such as "shop.local".
    [[nodiscard]] std::string local_name() const {
        return name.substr(0, name.find('.')) + ".local";
    }
};

[[nodiscard]] HostAddresses this_host();

// Becomes readable when an address comes or goes. It is closed where netlink is not allowed.
[[nodiscard]] UniqueFd watch_addresses();

}  // namespace vitrine::runtime
