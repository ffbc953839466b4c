#pragma once

#include "ui/expr/source.h"

// Tells data from the other things that servers send with the status 200.
namespace vitrine::runtime {

// For an address whose ending does not say. `content_type` decides where the content cannot.
[[nodiscard]] ui::Format format_of_answer(std::string_view body, std::string_view content_type);

// Throws FileError for a web page, such as one that asks for a password.
void refuse_web_page(std::string_view body, std::string_view content_type);

// Those of the table's columns that the layout seems to name.
[[nodiscard]] std::vector<std::string> columns_in_use(const ui::Table& table,
                                                      const ui::Source& source);

// Throws FileError if `fresh` has none of the columns of `good` that the layout uses.
void refuse_other_columns(const ui::Table& good, const ui::Table& fresh, const ui::Source& source);

}  // namespace vitrine::runtime
