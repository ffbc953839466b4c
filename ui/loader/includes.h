#pragma once

#include <filesystem>

#include "base/yaml/keys.h"

namespace vitrine::ui {

// Reads a layout's file, with each `include` and `style` replaced by what it stands for. Nodes keep
// their places, so that errors and relative paths refer to the file that has them.
[[nodiscard]] yaml::NodePtr load_expanded(const std::filesystem::path& file,
                                          std::shared_ptr<const AccessPolicy> access_policy,
                                          yaml::Report& report);

// The top-level keys that expanding uses up, for the reference page and the schema.
[[nodiscard]] yaml::Keys expansion_keys();

}  // namespace vitrine::ui
