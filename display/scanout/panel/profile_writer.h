#pragma once

#include "display/scanout/driver/card_model.h"
#include "display/scanout/panel/profile.h"

namespace vitrine::scanout {

// The text of a version 2 profile for a card whose planes have been probed. It has no EDID, serial
// number, path or other name that would identify the machine.
[[nodiscard]] std::string write_profile(const CardModel& model, const HiddenLimits& limits = {});

}  // namespace vitrine::scanout
