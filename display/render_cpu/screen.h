#pragma once

#include "display/render_cpu/commit_tracker.h"
#include "display/screen/screen.h"

namespace vitrine::cpu {

[[nodiscard]] std::unique_ptr<Screen> open_screen(CommitTracker& tracker, uint32_t connector,
                                                  ScreenRequest request);

}  // namespace vitrine::cpu
