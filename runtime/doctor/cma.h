#pragma once

#include <optional>

#include "display/screen/screen.h"
#include "runtime/doctor/finding.h"

namespace vitrine::runtime {

// Most ARM display controllers can show only physically contiguous memory, which the kernel hands
// out from a pool of fixed size, the CMA. This compares that pool with what the screens need.
// `meminfo` is the text of /proc/meminfo. There is no finding where the pool does not matter.
[[nodiscard]] std::optional<Finding> check_cma(std::string_view meminfo, const ProbeResult& probe);

}  // namespace vitrine::runtime
