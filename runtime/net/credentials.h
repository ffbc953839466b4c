#pragma once

#include <string>
#include <string_view>

namespace vitrine::runtime {

// Reads the environment variable, or else the systemd credential. It is empty if there is neither.
[[nodiscard]] std::string find_credential(const char* variable, const char* credential);

[[nodiscard]] std::string control_token();

// Bytes from the kernel's generator, as twice as many hexadecimal digits. Throws std::system_error.
[[nodiscard]] std::string random_hex(size_t byte_count);

// The time that this comparison takes reveals nothing about `secret`, not even its length.
[[nodiscard]] bool equals_secret(std::string_view given, std::string_view secret);

}  // namespace vitrine::runtime
