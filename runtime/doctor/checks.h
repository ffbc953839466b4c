#pragma once

#include "runtime/doctor/finding.h"
#include "runtime/output/output_manager.h"

// What `vitrine doctor` looks at.
namespace vitrine::runtime {

// Checks that the kernel has a display card, and that this user may open it and the GPU. This needs
// no Vulkan. `device` is the one card to look at, or empty.
[[nodiscard]] Findings check_cards(const std::string& device);

// Checks the Vulkan driver, and that the display is free, has a screen and has memory for it.
[[nodiscard]] Findings check_display(const MakeRenderer& make_renderer, bool has_card);

[[nodiscard]] Finding check_fonts();
[[nodiscard]] Finding check_clock();

}  // namespace vitrine::runtime
