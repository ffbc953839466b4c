#pragma once

#include "base/problem.h"

namespace vitrine::ui {

enum class SecretUse { in_url, in_header };

// Replaces each ${env:NAME} and ${file:PATH}, where a path is relative to the file of `location`. A
// secret that is only a part of a URL is percent-encoded. Throws FileError, without the secret.
[[nodiscard]] std::string with_secrets(std::string_view text, SecretUse use,
                                       const FileLocation& location);

using Headers = std::vector<std::pair<std::string, std::string>>;

// Each as "Name: value", with its secrets.
[[nodiscard]] std::vector<std::string> header_lines(const Headers& headers,
                                                    const FileLocation& location);

}  // namespace vitrine::ui
