#pragma once

#include "runtime/setup/settings.h"

namespace vitrine::setup {

// A configuration for wpa_supplicant that joins an open, WPA2 or WPA3 network, even a hidden one.
[[nodiscard]] std::string supplicant_configuration(const Settings& settings);

}  // namespace vitrine::setup
