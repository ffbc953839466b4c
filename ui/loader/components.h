#pragma once

#include "base/yaml/keys.h"

namespace vitrine::ui {

// Returns the layout without its `components`, and with each use of one replaced by the widget
// that it stands for. The arguments become that widget's `with`.
[[nodiscard]] yaml::NodePtr expand_components(const yaml::NodePtr& root, yaml::Report& report);

// The keys of a component, for the reference page and the schema.
[[nodiscard]] yaml::Keys component_keys();

}  // namespace vitrine::ui
