#pragma once

#include "ui/formats/html_module.h"

// Each of these gives one line of plain text, with character references resolved. They load the
// module "html" only for text that has a tag or a reference, and throw FileError if it is missing.
namespace vitrine::ui {

[[nodiscard]] HtmlContent read_html(std::string_view html);

// Takes text in which `<` and a lone `&` stand for themselves.
[[nodiscard]] std::string resolve_entities(std::string_view text);

}  // namespace vitrine::ui
