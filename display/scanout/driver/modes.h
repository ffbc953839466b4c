#pragma once

#include "display/scanout/driver/card_facts.h"

namespace vitrine::scanout {

// The size and refresh rate of a mode. One whose clock is a placeholder counts as 60 Hz.
[[nodiscard]] Mode to_mode(const ModeFacts& mode);

// The indices of the connector's modes that are worth offering, with the default first. Of modes
// that have the same size and rate, only one is kept, and it is progressive if any is.
[[nodiscard]] std::vector<size_t> offered_modes(const ConnectorFacts& connector);

}  // namespace vitrine::scanout
