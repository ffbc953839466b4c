#include "base/log.h"

#include <cstdio>

#include "base/strings.h"

namespace vitrine {

void log_line(std::string_view line) {
    const std::string text = escape_controls(line) + '\n';
    std::fwrite(text.data(), 1, text.size(), stderr);
}

void log_problems(std::span<const Problem> problems) {
    for (const Problem& problem : problems) {
        log_line(problem.text());
    }
}

}  // namespace vitrine
