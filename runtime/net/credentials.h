#pragma once

#include <string>
#include <string_view>

namespace vitrine::runtime {

// From the variable, or else the systemd credential of that name. Empty if there is neither.
[[nodiscard]] std::string find_credential(const char* variable, const char* credential);

[[nodiscard]] std::string control_token();

// The time that this takes tells nothing of `secret`, not even its length.
[[nodiscard]] bool equals_secret(std::string_view given, std::string_view secret);

}  // namespace vitrine::runtime
