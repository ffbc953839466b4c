#pragma once

#include "ui/scene/page_nodes.h"

namespace vitrine::ui {

// The pages that are on screen, bottom first; a transition has two. An operator's choice comes
// first, then a visitor's unless a page of a higher priority interrupts, then whose turn it is.
[[nodiscard]] std::vector<VisibleItem> pages_on_screen(const Layout& layout,
                                                       std::span<PageNode* const> pages,
                                                       EvalContext& context);

[[nodiscard]] const Transition& transition_into(const Layout& layout, const Page& page);

}  // namespace vitrine::ui
