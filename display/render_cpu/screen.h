#pragma once

#include "display/scanout/commit/commit_tracker.h"
#include "display/screen/screen.h"

namespace vitrine::cpu {

[[nodiscard]] std::unique_ptr<Screen> open_screen(scanout::CommitTracker& tracker,
                                                  uint32_t connector, ScreenRequest request);

}  // namespace vitrine::cpu
