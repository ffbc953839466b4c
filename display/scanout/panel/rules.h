#pragma once

#include "display/scanout/panel/profile.h"
#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// Whether hardware with these abilities and limits could show `frame`.
[[nodiscard]] std::optional<Refusal> judge_frame(const DeviceInfo& device,
                                                 const HiddenLimits& limits, const Frame& frame);

}  // namespace vitrine::scanout
