#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

struct sockaddr;

namespace vitrine {

// An IPv6 address, or an IPv4 one in its mapped form, ::ffff:a.b.c.d.
struct IpAddress {
    std::array<uint8_t, 16> bytes{};

    // An IPv6 address may be in brackets.
    [[nodiscard]] static std::optional<IpAddress> parse(std::string_view text);
    [[nodiscard]] static std::optional<IpAddress> of(const sockaddr& socket_address);

    // False for a loopback, link-local, private, multicast or reserved address, also where an IPv6
    // address only carries such an IPv4 one.
    [[nodiscard]] bool is_public() const;

    bool operator==(const IpAddress&) const = default;
};

struct IpNetwork {
    IpAddress first;
    int prefix_bits = 128;

    // Reads "192.168.1.0/24", or one address.
    [[nodiscard]] static std::optional<IpNetwork> parse(std::string_view text);

    [[nodiscard]] bool contains(const IpAddress& address) const;
};

}  // namespace vitrine
