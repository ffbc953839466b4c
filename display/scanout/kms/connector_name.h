#pragma once

#include <cstdint>
#include <string>

namespace vitrine::scanout::kms {

// The kernel's name for the `number`th connector of a DRM_MODE_CONNECTOR_* type: "HDMI-A-1".
[[nodiscard]] std::string connector_name(uint32_t type, uint32_t number);

// The name of the connector with this object id, or nothing if the card cannot be read. It reads
// what the kernel last knew, and so does not disturb the screen.
[[nodiscard]] std::string read_connector_name(const std::string& card_path, uint32_t id);

}  // namespace vitrine::scanout::kms
