#pragma once

#include <span>

#include "base/yaml/keys.h"

namespace vitrine::ui {

struct WidgetType;

// The report with which a layout is read. It also tells the readers which widgets exist, so that
// the model need not know any of them.
struct LayoutReport : yaml::Report {
    std::span<const WidgetType> widget_types;
};

}  // namespace vitrine::ui
