#pragma once

#include <filesystem>

#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// A display controller and its panels in software. Saving the profile while it runs acts as a
// hotplug. If `capture` names a folder, screen.png there follows the first screen, and
// screen-CONNECTOR.png each screen of several. If `connector` is named, it has the first claim on a
// CRTC. Throws BadInput.
[[nodiscard]] std::unique_ptr<Scanout> open_panel(const std::filesystem::path& profile,
                                                  const std::filesystem::path& capture,
                                                  const std::string& connector = {});

}  // namespace vitrine::scanout
