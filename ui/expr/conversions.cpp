#include "ui/expr/conversions.h"

#include <glib.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/owned.h"
#include "base/strings.h"
#include "ui/expr/eval_context.h"
#include "ui/value/timetable.h"

namespace vitrine::ui {
namespace {

Time time_of_number(double number, const TimeZone& zone) {
    // These are a spreadsheet's serial dates from 1954 to 2119. As Unix times they would all be on
    // one day.
    if (number >= 20'000 && number < 80'000) {
        using namespace std::chrono;
        const seconds since_day_zero(std::llround(number * 86'400));
        return zone.first_instant(local_days(1899y / December / 30) + since_day_zero);
    }
    // As seconds, a larger number would be after the year 5000. It counts milliseconds,
    // microseconds or nanoseconds.
    for (int step = 0; step < 3 && std::abs(number) >= most_seconds; ++step) {
        number /= 1000;
    }
    return Time(duration_of_seconds(number));
}

}  // namespace

bool is_true(const Value& value) {
    if (value.contents) {
        return !value.is_empty();
    }
    if (value.number) {
        return *value.number != 0;
    }

    // Spreadsheets export FALSE in the language in which they run, and in capitals.
    constexpr std::array<std::string_view, 13> translations{
        "FALSCH",  "FAUX",  "FALSO",    "ONWAAR", "FALSK",  "FALSKT", "USANN",
        "EPÄTOSI", "FAŁSZ", "NEPRAVDA", "HAMIS",  "YANLIŞ", "ЛОЖЬ"};
    const std::string word = lowercase(value.text);
    return !word.empty() && word != "false" && word != "no" && word != "off" &&
           std::ranges::find(translations, value.text) == translations.end();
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
    // Servers also send a timestamp as text. A shorter number in a text is rather a code.
    constexpr double least_timestamp_in_text = 1e9;
    if (const std::optional<double> number = number_of(value);
        number && (value.type == Value::Type::number || *number >= least_timestamp_in_text) &&
        !timetable_time(value)) {
        return time_of_number(*number, context.zone());
    }
    if (const std::optional<Duration> time_of_day = timetable_time(value)) {
        const TimeZone& zone = context.zone();
        const std::chrono::minutes day_start(value.day_start_minutes);
        std::chrono::local_days day = zone.day_at(context.now);
        if (context.now < zone.first_instant(day + day_start)) {
            day -= std::chrono::days(1);
        }
        context.expect(zone.first_instant(day + std::chrono::days(1) + day_start));
        return zone.first_instant(day + *time_of_day);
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
    if (number && value.is_next_day) {
        constexpr double past_any_time = 10'000;  // as 00.10 follows 23.55, or 0010 follows 2355
        return {false, *number + past_any_time, time, {}};
    }
    if (!number && !value.is_time()) {
        if (const std::optional<Duration> time_of_day = timetable_time(value)) {
            time = Time(*time_of_day);
        } else if (const std::optional<DateTime> date = parse_date(value.text)) {
            time = date->instant(context.zone());
        }
    }
    return {!number, number.value_or(0), time, context.locale().collation_key(value.text)};
}

}  // namespace vitrine::ui
