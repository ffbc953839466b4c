#pragma once

#include <string>
#include <string_view>

#include "base/problem.h"

namespace vitrine {

void append_utf8(std::string& text, char32_t code_point);

[[nodiscard]] char32_t from_windows_1252(unsigned char byte);

// How many leading bytes are well-formed UTF-8.
[[nodiscard]] size_t valid_utf8_length(std::string_view bytes);

[[nodiscard]] int count_characters(std::string_view utf8);

// The place of byte `offset` of `utf8`, a text that begins at `start`.
[[nodiscard]] FileLocation location_in(std::string_view utf8, size_t offset,
                                       const FileLocation& start);

// A text file as an editor saved it (UTF-8, UTF-16 or UTF-32, with or without a byte-order mark,
// any line ending) as UTF-8 with LF. Throws BadInput for other encodings, which cannot be told
// apart, and for files that are not text.
[[nodiscard]] std::string decode_text(std::string_view bytes, const FileLocation& start);

// The reverse: `text` in the encoding of the file `model`, which `decode_text` must accept, with
// its byte-order mark. A line that the model has keeps its ending, and others get the commonest.
[[nodiscard]] std::string encode_like(std::string_view text, std::string_view model);

}  // namespace vitrine
