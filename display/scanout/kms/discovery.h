#pragma once

#include "display/scanout/scanout.h"

namespace vitrine::scanout::kms {

// Opens the first card that has a screen plugged in, on `connector` if that is not empty. Failing
// that, it opens one that may get such a screen. Throws NoDevice, saying what was tried.
[[nodiscard]] std::unique_ptr<Scanout> find_device(const std::string& connector);

}  // namespace vitrine::scanout::kms
