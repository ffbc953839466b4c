#pragma once

#include "ui/model/widget.h"

namespace vitrine::ui {

// All widgets, in the order of the reference page.
[[nodiscard]] std::span<const WidgetType> widget_types();

}  // namespace vitrine::ui
