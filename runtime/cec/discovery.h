#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Finds the CEC adapter that is wired to a DRM connector.
namespace vitrine::cec {

struct ConnectorName {
    std::string card;  // "card1"
    std::string name;  // "HDMI-A-1"; empty while it is not known which connector has the screen

    bool operator==(const ConnectorName&) const = default;
};

struct AdapterInfo {
    std::string path;         // "/dev/cec0"
    ConnectorName connector;  // empty if its driver does not say
    bool is_input = false;    // It belongs to an HDMI capture device, where we would be the TV.
    std::string error;        // why it could not be examined, or empty
};

// Examines each /dev/cec*.
[[nodiscard]] std::vector<AdapterInfo> list_adapters();

// Picks the adapter that names `connector`, or else the only one that names no connector at all.
// Throws std::runtime_error, with advice, if there is no such adapter.
[[nodiscard]] std::string choose_adapter(std::span<const AdapterInfo> adapters,
                                         const ConnectorName& connector);

// The address that a TV's EDID gives to the input that it was read from, or 0xffff.
[[nodiscard]] uint16_t physical_address_in(std::string_view edid);
[[nodiscard]] uint16_t physical_address_of(const ConnectorName& connector);

}  // namespace vitrine::cec
