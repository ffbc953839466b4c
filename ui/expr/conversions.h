#pragma once

#include <tuple>

#include "ui/value/value.h"

// How a value of one type is read where another is wanted.
namespace vitrine::ui {

class EvalContext;

// A time may be moved by, or made from, a few thousand years at most.
inline constexpr double most_seconds = 1e11;

// Everything is true but an empty value, 0, and the words "false", "no" and "off".
[[nodiscard]] bool is_true(const Value& value);

// Variables hold text, which counts as a number if it is one.
[[nodiscard]] Value value_of_variable(std::string text);

[[nodiscard]] std::optional<double> number_of(const Value& value);
[[nodiscard]] Duration duration_of_seconds(double seconds);

// Reads a date, a time of day (which is today's), a spreadsheet's serial date or a Unix time.
[[nodiscard]] std::optional<Time> time_of(const Value& value, EvalContext& context);

// The parts between separators, trimmed, without those that are empty.
[[nodiscard]] std::vector<Value> split_text(std::string_view text, std::string_view separator);

// The items of a list, or the parts of a text between its commas. Any other value that is not empty
// is the only item.
[[nodiscard]] std::vector<Value> items_of(const Value& value);

// Two texts that differ only in case give the same result.
[[nodiscard]] std::string fold_case(const std::string& text);

// Numbers come first, then times, then other text in the locale's order.
using SortKey = std::tuple<bool, double, Time, std::string>;
[[nodiscard]] SortKey sort_key(const Value& value, EvalContext& context);

}  // namespace vitrine::ui
