#pragma once

#include "display/scanout/scanout.h"

namespace vitrine::scanout::kms {

// Opens a KMS device node, such as /dev/dri/card1. Throws NoDevice.
[[nodiscard]] std::unique_ptr<Scanout> open_device(const std::string& path);

}  // namespace vitrine::scanout::kms
