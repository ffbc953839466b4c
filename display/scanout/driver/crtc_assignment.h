#pragma once

#include "display/scanout/driver/card_facts.h"

namespace vitrine::scanout {

// For each connector, the CRTC that is to drive it, if there is one.
using CrtcAssignment = std::vector<std::optional<size_t>>;

// Where CRTCs are too few, the connector called `named` comes first, then those that have detected
// a screen, then those that cannot tell. Among equals, a connector keeps its CRTC of `previous`.
[[nodiscard]] CrtcAssignment assign_crtcs(const CardFacts& card, CrtcAssignment previous,
                                          const std::string& named);

}  // namespace vitrine::scanout
