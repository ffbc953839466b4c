#include "ui/value/table.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "ui/time/locale.h"

namespace vitrine::ui {

Value Value::of_text(std::string text) {
    return {Type::text, std::move(text)};
}

Value Value::of_number(double number) {
    return {Type::number, fmt::format("{:.15g}", number), number};
}

Value Value::of_boolean(bool truth) {
    return {Type::boolean, truth ? "true" : "false", truth ? 1 : 0};
}

Value Value::of_time(Time time, const TimeZone& zone, bool whole_day) {
    static const Locale plain;
    return {whole_day ? Type::date : Type::time,
            plain.format(whole_day ? "%F" : "%F %R", time, zone),
            {},
            time};
}

std::optional<size_t> Table::column_named(std::string_view name) const {
    const auto fold = [](char letter) {
        return letter == ' ' || letter == '-' ? '_'
                                              : std::tolower(static_cast<unsigned char>(letter));
    };
    auto found = std::find(columns.begin(), columns.end(), name);
    if (found == columns.end()) {
        found = std::find_if(columns.begin(), columns.end(), [&](const std::string& column) {
            return std::equal(column.begin(), column.end(), name.begin(), name.end(),
                              [&](char a, char b) { return fold(a) == fold(b); });
        });
    }
    return found == columns.end() ? std::nullopt : std::optional<size_t>(found - columns.begin());
}

}  // namespace vitrine::ui
