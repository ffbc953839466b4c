#pragma once

#include "display/scanout/scanout.h"

namespace vitrine::scanout::kms {

// Opens a KMS device node, such as /dev/dri/card1. If `connector` is named, it has the first claim
// on a CRTC. Throws NoDevice.
[[nodiscard]] std::unique_ptr<Scanout> open_device(const std::string& path,
                                                   const std::string& connector = {});

}  // namespace vitrine::scanout::kms
