#pragma once

#include "runtime/doctor/finding.h"

namespace vitrine::runtime {

// Names the browser's WebKit, and warns if the system gives that no security updates.
[[nodiscard]] Finding check_web();

}  // namespace vitrine::runtime
