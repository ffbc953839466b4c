#pragma once

#include <functional>

#include "display/scanout/scanout.h"

namespace vitrine::scanout::kms {

// KMS does not say whether a plane can move, crop or scale. This finds out by testing variations
// of `base`, a frame that the device accepts, with one plane that fills the mode.
void probe_abilities(Plane& plane, uint32_t index, const Frame& base,
                     const std::function<bool(const Frame&)>& accepts);

}  // namespace vitrine::scanout::kms
