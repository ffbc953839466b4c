#pragma once

#include <fmt/core.h>

#include <span>
#include <string_view>
#include <utility>

#include "base/problem.h"

namespace vitrine {

// Writes one line to standard error. Control characters are escaped, so that text from a file or
// a monitor's EDID cannot forge a line or steer the terminal.
void log_line(std::string_view line);

void log_problems(std::span<const Problem> problems);

template <class... Args>
void log(fmt::format_string<Args...> format, Args&&... args) {
    log_line("vitrine: " + fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace vitrine
