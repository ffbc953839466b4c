#pragma once

#include <fmt/core.h>

#include <span>
#include <string_view>
#include <utility>

#include "base/problem.h"

namespace vitrine {

// The values are syslog's.
enum class Priority { error = 3, warning = 4, info = 6 };

// Writes one line to standard error. Control characters are escaped, so that text from a file or
// a monitor's EDID cannot forge a line or control a terminal. If standard error is the journal, the
// line carries its priority, and repeats are limited.
void log_line(std::string_view line, Priority priority = Priority::error);

void log_problems(std::span<const Problem> problems, Priority priority = Priority::warning);

template <class... Args>
void log(Priority priority, fmt::format_string<Args...> format, Args&&... args) {
    log_line("vitrine: " + fmt::format(format, std::forward<Args>(args)...), priority);
}

// This logs a warning, because most lines report a fault that Vitrine copes with.
template <class... Args>
void log(fmt::format_string<Args...> format, Args&&... args) {
    log(Priority::warning, format, std::forward<Args>(args)...);
}

}  // namespace vitrine
