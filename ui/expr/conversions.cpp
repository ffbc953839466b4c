#include "ui/expr/conversions.h"

#include <glib.h>

#include <algorithm>
#include <cmath>

#include "base/owned.h"
#include "base/strings.h"
#include "ui/expr/eval_context.h"

namespace vitrine::ui {

bool is_true(const Value& value) {
    if (value.contents) {
        return !value.is_empty();
    }
    if (value.number) {
        return *value.number != 0;
    }
    const std::string word = lowercase(value.text);
    return !word.empty() && word != "false" && word != "no" && word != "off";
}

Value value_of_variable(std::string text) {
    const std::optional<double> number = parse_number(text);
    return {Value::Type::text, std::move(text), number};
}

std::optional<double> number_of(const Value& value) {
    return value.number ? value.number : parse_number(value.text);
}

Duration duration_of_seconds(double seconds) {
    return std::chrono::round<Duration>(
        std::chrono::duration<double>(std::clamp(seconds, -most_seconds, most_seconds)));
}

std::optional<Time> time_of(const Value& value, EvalContext& context) {
    if (value.is_time()) {
        return value.time;
    }
    if (value.type == Value::Type::number) {
        // A spreadsheet's serial dates, 1954 to 2119. As Unix times they would all be one day.
        if (*value.number >= 20'000 && *value.number < 80'000) {
            using namespace std::chrono;
            const seconds since_day_zero(std::llround(*value.number * 86'400));
            return context.zone().first_instant(local_days(1899y / December / 30) + since_day_zero);
        }
        return Time(duration_of_seconds(*value.number));
    }
    if (const std::optional<Duration> time_of_day = parse_time_of_day(value.text)) {
        const std::chrono::local_days today = context.zone().day_at(context.now);
        context.expect(context.zone().first_instant(today + std::chrono::days(1)));
        return context.zone().first_instant(today + *time_of_day);
    }
    const std::optional<DateTime> date = parse_date(value.text);
    return date ? std::optional(date->instant(context.zone())) : std::nullopt;
}

std::vector<Value> split_text(std::string_view text, std::string_view separator) {
    std::vector<Value> parts;
    while (!text.empty() && parts.size() < max_table_cells) {
        const size_t end =
            separator.empty() ? text.size() : std::min(text.find(separator), text.size());
        if (const std::string_view part = trim(text.substr(0, end)); !part.empty()) {
            parts.push_back(Value::of_text(std::string(part)));
        }
        text.remove_prefix(std::min(end + separator.size(), text.size()));
    }
    return parts;
}

std::vector<Value> items_of(const Value& value) {
    if (value.is_list() || value.is_empty()) {
        return value.items();
    }
    return value.type == Value::Type::text && !value.number ? split_text(value.text, ",")
                                                            : std::vector{value};
}

std::string fold_case(const std::string& text) {
    return Owned<char, g_free>(g_utf8_casefold(text.c_str(), std::ssize(text))).get();
}

SortKey sort_key(const Value& value, EvalContext& context) {
    const std::optional<double> number = number_of(value);
    Time time = value.is_time() ? value.time : never;
    if (!number && !value.is_time()) {
        if (const std::optional<Duration> time_of_day = parse_time_of_day(value.text)) {
            time = Time(*time_of_day);
        } else if (const std::optional<DateTime> date = parse_date(value.text)) {
            time = date->instant(context.zone());
        }
    }
    return {!number, number.value_or(0), time, context.locale().collation_key(value.text)};
}

}  // namespace vitrine::ui
