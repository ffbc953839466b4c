#pragma once

#include "display/scanout/select/settings.h"

namespace vitrine::scanout {

// The text of a profile that stands in for the device that `settings` choose. Throws BadInput, or
// NoDevice if there is none or another program holds it.
[[nodiscard]] std::string export_profile(const Settings& settings);

}  // namespace vitrine::scanout
