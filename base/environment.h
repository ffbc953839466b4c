#pragma once

#include <cstdlib>
#include <string>

namespace vitrine {

// Empty if it is unset, or if the program runs with raised privileges.
[[nodiscard]] inline std::string environment_variable(const char* name) {
    const char* const value = secure_getenv(name);
    return value != nullptr ? value : "";
}

}  // namespace vitrine
