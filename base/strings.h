#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace vitrine {

[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lowercase(std::string_view text);  // ASCII letters only
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
[[nodiscard]] std::string join(std::span<const std::string> parts, std::string_view separator);

// Reads the whole of `text` as a finite number, whatever the locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

// Replaces C0 and C1 control characters with \xNN.
[[nodiscard]] std::string escape_controls(std::string_view text);

// Puts a user's text in quotes for a message, and cuts it short if it is long.
[[nodiscard]] std::string quote(std::string_view text);

// Returns the candidate that `typed` is a likely misspelling of.
[[nodiscard]] std::optional<std::string> closest(std::string_view typed,
                                                 std::span<const std::string> candidates);

// "did you mean 'color'?" if a candidate is close, else "expected one of: a, b, c".
[[nodiscard]] std::string suggest(std::string_view typed, std::span<const std::string> candidates);

}  // namespace vitrine
