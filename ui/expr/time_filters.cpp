// Filters that show a time. Each passes on a value that is not a time as it is.

#include <array>

#include "base/file.h"
#include "ui/expr/eval_context.h"
#include "ui/expr/filters.h"
#include "ui/time/relative.h"

namespace vitrine::ui {
namespace {

Value date_filter(const FilterCall& call) {
    EvalContext& context = call.context();
    const Operand input = call.evaluator.operand(call.node.operands[0]);
    const std::string pattern = call.argument(0).text;
    const std::optional<Time> time = call.evaluator.time(input.value);
    if (time && input.advances) {
        call.evaluator.expect_change(input,
                                     context.locale().next_change(pattern, *time, context.zone()));
    }
    return time ? Value::of_text(context.locale().format(pattern, *time, context.zone()))
                : input.value;
}

Value worded(const RelativeTime& time, const FilterCall& call) {
    call.context().expect(time.until);
    try {
        return Value::of_text(in_words(time, call.context().locale()));
    } catch (const FileError& error) {
        call.evaluator.warn(std::string("relative times are in English: ") + error.what());
        return Value::of_text(in_english(time));
    }
}

bool is_whole_day(const Value& value) {
    const std::optional<DateTime> date =
        value.type == Value::Type::text ? parse_date(value.text) : std::nullopt;
    return value.type == Value::Type::date || (date && !date->time_of_day);
}

Value relative_filter(const FilterCall& call) {
    EvalContext& context = call.context();
    Value input = call.input();
    const std::optional<Time> time = call.evaluator.time(input);
    if (!time) {
        return input;
    }
    const auto measure = is_whole_day(input) ? relative_day : relative_time;
    return worded(measure(*time, context.now, context.zone()), call);
}

// Without a format, the next six days go by their weekdays, and others by their dates as well.
Value day_filter(const FilterCall& call) {
    using std::chrono::days;
    EvalContext& context = call.context();
    Value input = call.input();
    const std::optional<Time> time = call.evaluator.time(input);
    if (!time) {
        return input;
    }
    const RelativeTime day = relative_day(*time, context.now, context.zone());
    if (std::abs(day.amount) <= 1) {
        return worded(day, call);
    }
    constexpr int rest_of_week = 6;
    std::string pattern = day.amount > 0 && day.amount <= rest_of_week ? "%A" : "%a %-d %b";
    pattern = call.has_argument(0) ? call.argument(0).text : pattern;
    const int next_step = day.amount > rest_of_week && !call.has_argument(0) ? rest_of_week : 1;
    context.expect(context.zone().first_instant(context.zone().day_at(*time) - days(next_step)));
    return Value::of_text(context.locale().format(pattern, *time, context.zone()));
}

Value minutes_filter(const FilterCall& call) {
    EvalContext& context = call.context();
    Value input = call.input();
    const std::optional<Time> time = call.evaluator.time(input);
    if (!time) {
        return input;
    }
    const auto left = std::chrono::floor<std::chrono::minutes>(*time - context.now);
    context.expect(*time - left + Duration(1));
    return Value::of_number(static_cast<double>(left.count()));
}

constexpr std::array<Filter, 4> filters_of_times{{
    {"date", 1, 1, date_filter, "start | date:'%H:%M'", Filter::Arguments::date_format},
    {"day", 0, 1, day_filter, "start | day:'%a'", Filter::Arguments::date_format},
    {"relative", 0, 0, relative_filter, "start | relative"},
    {"minutes", 0, 0, minutes_filter, "start | minutes"},
}};

}  // namespace

std::span<const Filter> time_filters() {
    return filters_of_times;
}

}  // namespace vitrine::ui
