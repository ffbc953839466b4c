#pragma once

#include <string>

namespace vitrine::ui {

// Each gives one line of plain text, with character references resolved.
[[nodiscard]] std::string html_to_text(std::string_view html);
[[nodiscard]] std::string resolve_entities(std::string_view text);

}  // namespace vitrine::ui
