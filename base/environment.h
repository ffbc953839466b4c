#pragma once

#include <cstdlib>
#include <string>

namespace vitrine {

// Returns an empty string if the variable is unset, or if the program has raised privileges.
[[nodiscard]] inline std::string environment_variable(const char* name) {
    const char* const value = secure_getenv(name);
    return value != nullptr ? value : "";
}

}  // namespace vitrine
