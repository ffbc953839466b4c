#include "runtime/sign/host_addresses.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <sys/utsname.h>

#include <array>

namespace vitrine::runtime {
namespace {

// Returns null unless the address is of `family`, and another machine can use it.
const void* reachable_address(const ifaddrs& entry, int family) {
    if (entry.ifa_addr == nullptr || entry.ifa_addr->sa_family != family ||
        (entry.ifa_flags & (IFF_UP | IFF_LOOPBACK)) != IFF_UP) {
        return nullptr;
    }
    if (family == AF_INET) {
        return &reinterpret_cast<const sockaddr_in*>(entry.ifa_addr)->sin_addr;
    }
    const in6_addr* const address =
        &reinterpret_cast<const sockaddr_in6*>(entry.ifa_addr)->sin6_addr;
    return IN6_IS_ADDR_LINKLOCAL(address) ? nullptr : address;
}

}  // namespace

HostAddresses this_host() {
    utsname system{};
    uname(&system);
    HostAddresses host{.name = system.nodename};

    ifaddrs* first = nullptr;
    const Owned<ifaddrs, freeifaddrs> list(getifaddrs(&first) == 0 ? first : nullptr);
    for (const int family : {AF_INET, AF_INET6}) {
        for (const ifaddrs* entry = list.get(); entry != nullptr; entry = entry->ifa_next) {
            if (const void* const address = reachable_address(*entry, family)) {
                std::array<char, INET6_ADDRSTRLEN> text{};
                host.addresses.emplace_back(inet_ntop(family, address, text.data(), text.size()));
            }
        }
    }
    return host;
}

UniqueFd watch_addresses() {
    UniqueFd route(socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE));
    const sockaddr_nl groups{.nl_family = AF_NETLINK,
                             .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR};
    const bool bound =
        bind(route.get(), reinterpret_cast<const sockaddr*>(&groups), sizeof groups) == 0;
    return bound ? std::move(route) : UniqueFd();
}

}  // namespace vitrine::runtime
