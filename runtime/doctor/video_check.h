#pragma once

#include "runtime/doctor/finding.h"

namespace vitrine::runtime {

// Names the decoder that each common codec would get.
[[nodiscard]] Finding check_video();

}  // namespace vitrine::runtime
