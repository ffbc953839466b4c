#pragma once

#include <string>
#include <vector>

namespace vitrine::runtime {

// This machine's host name, serial numbers and machine id, and the names of the user.
[[nodiscard]] std::vector<std::string> private_words();

// Replaces what could identify a person or a machine with a placeholder such as <path>. That is
// each of `words`, any path outside the system's own folders, and any URL or e-mail, IP or MAC
// address.
[[nodiscard]] std::string redact(std::string text, const std::vector<std::string>& words);

}  // namespace vitrine::runtime
