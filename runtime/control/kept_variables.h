#pragma once

#include <filesystem>

#include "runtime/net/json.h"

// The values of variables that outlast a restart. These throw std::runtime_error.
namespace vitrine::runtime {

[[nodiscard]] ui::Variables read_kept_variables(const std::filesystem::path& file);

// `changes` is a JSON object, in which null removes a value.
void keep_variables(const std::filesystem::path& file, const Json& changes);

}  // namespace vitrine::runtime
