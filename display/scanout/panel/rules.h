#pragma once

#include "display/scanout/panel/profile.h"
#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// Whether the hardware that `profile` describes could show `frame`.
[[nodiscard]] std::optional<Refusal> judge_frame(const Profile& profile, const Frame& frame);

}  // namespace vitrine::scanout
