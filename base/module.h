#pragma once

#include <string>

namespace vitrine {

// Heavy libraries live in modules under lib/vitrine, which are loaded on first use and then stay.
// Each exports one object, `vitrine_module`. Throws FileError if the module is not installed.
[[nodiscard]] const void* load_module(const std::string& name);

}  // namespace vitrine

#define VITRINE_MODULE extern "C" [[gnu::visibility("default")]] const
