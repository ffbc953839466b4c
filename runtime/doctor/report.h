#pragma once

#include "runtime/doctor/display_test.h"

namespace vitrine::runtime {

// Returns the JSON text of the report of `vitrine doctor --test`. It is meant to be posted in
// public, so it takes only listed facts about the machine, and every text in it is redacted.
[[nodiscard]] std::string board_report(const Findings& checks,
                                       const std::vector<PassResult>& passes);

}  // namespace vitrine::runtime
