#pragma once

#include <string_view>
#include <vector>

#include "base/problem.h"

// The slips that people make in YAML, which the parser misreads or describes in its own terms.
namespace vitrine::yaml {

// Lines indented with a tab or a no-break space. The content of block scalars may have either.
[[nodiscard]] std::vector<Problem> indentation_slips(std::string_view text,
                                                     const FileLocation& start);

// "#102030" if `text` starts with `key: #102030`, else empty.
[[nodiscard]] std::string colour_after_key(std::string_view text);

// "#4" if `text` starts with the unquoted `value` and goes on as in "Room #4", else empty.
[[nodiscard]] std::string_view number_after(std::string_view value, std::string_view text);

[[nodiscard]] std::string unquoted_colour_message(std::string_view colour);

// The likely causes of the parser's `error`.
[[nodiscard]] std::vector<Problem> explain_syntax_error(std::string_view text, Problem error);

// Whether the value at the start of `text` opens a quote that is still open at the end. yaml-cpp
// accepts that if a line ends there.
[[nodiscard]] bool has_unclosed_quote(std::string_view text);

// Whether no colon follows the key of a block map that starts at offset `key`. yaml-cpp lets that
// pass on the last line, as if the value were empty.
[[nodiscard]] bool lacks_colon(std::string_view text, size_t key);

}  // namespace vitrine::yaml
