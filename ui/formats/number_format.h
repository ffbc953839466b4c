#pragma once

#include <string>
#include <string_view>

// Excel's codes for the format of a number, such as `#,##0.00 "€"` and `yyyy-mm-dd hh:mm`.
namespace vitrine::ui {

enum class NumberKind { plain, date, date_and_time, time, elapsed_time };

[[nodiscard]] NumberKind kind_of_format(std::string_view code);

// Applies a plain format's digits, groups, percent sign and literal text, with a decimal point.
// General, scientific and fractional formats give the number with up to 15 digits.
[[nodiscard]] std::string apply_number_format(double number, std::string_view code);

}  // namespace vitrine::ui
