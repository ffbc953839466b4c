#include "base/ip_address.h"

#include <arpa/inet.h>

#include <algorithm>
#include <charconv>
#include <cstring>

namespace vitrine {
namespace {

constexpr size_t ipv4_offset = 12;

IpAddress mapped(const void* ipv4) {
    IpAddress address;
    address.bytes[10] = address.bytes[11] = 0xff;
    std::memcpy(&address.bytes[ipv4_offset], ipv4, 4);
    return address;
}

bool is_in(const IpAddress& address, std::initializer_list<std::string_view> networks) {
    return std::ranges::any_of(networks, [&](std::string_view text) {
        const std::optional<IpNetwork> network = IpNetwork::parse(text);
        return network && network->contains(address);
    });
}

}  // namespace

std::optional<IpAddress> IpAddress::parse(std::string_view text) {
    const bool is_bracketed = text.starts_with('[') && text.ends_with(']');
    const std::string bare(is_bracketed ? text.substr(1, text.size() - 2) : text);
    IpAddress address;
    if (inet_pton(AF_INET6, bare.c_str(), address.bytes.data()) == 1) {
        return address;
    }
    in_addr ipv4{};
    return inet_pton(AF_INET, bare.c_str(), &ipv4) == 1 ? std::optional(mapped(&ipv4))
                                                        : std::nullopt;
}

std::optional<IpAddress> IpAddress::of(const sockaddr& socket_address) {
    if (socket_address.sa_family == AF_INET) {
        return mapped(&reinterpret_cast<const sockaddr_in*>(&socket_address)->sin_addr);
    }
    if (socket_address.sa_family != AF_INET6) {
        return std::nullopt;
    }
    IpAddress address;
    std::memcpy(address.bytes.data(),
                &reinterpret_cast<const sockaddr_in6*>(&socket_address)->sin6_addr,
                address.bytes.size());
    return address;
}

bool IpAddress::is_public() const {
    if (is_in(*this, {"0.0.0.0/0"})) {
        return !is_in(*this, {"0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8",
                              "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24", "192.168.0.0/16",
                              "198.18.0.0/15", "224.0.0.0/3"});
    }
    if (is_in(*this, {"64:ff9b::/96"})) {  // NAT64
        return mapped(&bytes[ipv4_offset]).is_public();
    }
    if (is_in(*this, {"2002::/16"})) {  // 6to4
        return mapped(&bytes[2]).is_public();
    }
    return is_in(*this, {"2000::/3"}) && !is_in(*this, {"2001::/32"});  // the second is Teredo
}

std::optional<IpNetwork> IpNetwork::parse(std::string_view text) {
    const size_t slash = text.find('/');
    const std::optional<IpAddress> first = IpAddress::parse(text.substr(0, slash));
    if (!first || slash == std::string_view::npos) {
        return first ? std::optional(IpNetwork{*first}) : std::nullopt;
    }
    const int most_bits = text.find(':') == std::string_view::npos ? 32 : 128;
    const char* const last = text.data() + text.size();
    int bits = 0;
    const auto [end, error] = std::from_chars(text.data() + slash + 1, last, bits);
    if (error != std::errc() || end != last || bits < 0 || bits > most_bits) {
        return std::nullopt;
    }
    return IpNetwork{*first, 128 - most_bits + bits};
}

bool IpNetwork::contains(const IpAddress& address) const {
    for (int byte = 0; 8 * byte < prefix_bits; ++byte) {
        const int free_bits = std::max(8 * (byte + 1) - prefix_bits, 0);
        if ((first.bytes.at(byte) ^ address.bytes.at(byte)) >> free_bits != 0) {
            return false;
        }
    }
    return true;
}

}  // namespace vitrine
