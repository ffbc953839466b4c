#pragma once

#include "runtime/cli/flags.h"
#include "runtime/sign/sign.h"

// From the display flags to a renderer.
namespace vitrine::runtime {

// It sets the VITRINE_* variables from the flags and the screens, so call it before any thread
// reads the environment.
[[nodiscard]] RendererFailover choose_renderers(const DisplayFlags& flags,
                                                std::span<const ui::ScreenSetup> screens);

// The same, for a sign.
[[nodiscard]] Sign::ChooseRenderers renderers_for(const DisplayFlags& flags);

}  // namespace vitrine::runtime
