#include "base/ip_address.h"

#include <doctest/doctest.h>

namespace vitrine {
namespace {

bool is_public_address(const char* text) {
    const std::optional<IpAddress> address = IpAddress::parse(text);
    REQUIRE(address);
    return address.value_or(IpAddress()).is_public();
}

TEST_CASE("ip address: what is not public") {
    for (const char* text : {"0.0.0.0", "10.1.2.3", "100.64.0.1", "127.255.0.1", "169.254.1.1",
                             "172.16.0.1", "172.31.255.255", "192.168.0.1", "224.0.0.1",
                             "255.255.255.255", "::", "[::1]", "fe80::1", "fd00::1", "ff02::1",
                             "::ffff:10.0.0.1", "::10.0.0.1", "64:ff9b::a00:1", "2002:c0a8:1::"}) {
        CHECK_MESSAGE(!is_public_address(text), text);
    }
}

TEST_CASE("ip address: what is public") {
    for (const char* text : {"203.0.113.7", "172.15.255.255", "172.32.0.0", "100.128.0.0",
                             "2001:db8::1", "::ffff:203.0.113.7", "64:ff9b::cb00:7107"}) {
        CHECK_MESSAGE(is_public_address(text), text);
    }
}

TEST_CASE("ip address: a network has a prefix that fits its family") {
    for (const char* text : {"10.0.0.0/33", "10.0.0.0/", "10.0.0.0/-1", "::/129", "nas/8"}) {
        CHECK_MESSAGE(!IpNetwork::parse(text), text);
    }
}

}  // namespace
}  // namespace vitrine
