#pragma once

#include "runtime/output/output_manager.h"

// What `vitrine doctor` looks at.
namespace vitrine::runtime {

struct Finding {
    enum class Verdict { ok, warning, failed };  // with `failed`, no sign can be shown

    Verdict verdict = Verdict::ok;
    std::string subject;  // "card"
    std::string detail;
    std::string remedy;
};

using Findings = std::vector<Finding>;

// Whether the kernel has a display card, and this user may open it and the GPU. It needs no Vulkan.
// `device` is the one card to look at, or empty.
[[nodiscard]] Findings check_cards(const std::string& device);

// The Vulkan driver, and what it finds: a display, free to use, with a screen.
[[nodiscard]] Findings check_display(const MakeRenderer& make_renderer, bool has_card);

[[nodiscard]] Finding check_fonts();
[[nodiscard]] Finding check_clock();

}  // namespace vitrine::runtime
