#include "base/log.h"

#include <cstdio>

#include "base/strings.h"

namespace vitrine {

void log_line(std::string_view line) {
    const std::string text = escape_controls(line) + '\n';
    std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace vitrine
