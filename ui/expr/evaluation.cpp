#include <fmt/core.h>
#include <glib.h>

#include <cmath>

#include "base/owned.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "ui/expr/eval_context.h"
#include "ui/expr/source.h"

namespace vitrine::ui {
namespace {

// What a time may be moved by, or made from: a few thousand years.
constexpr double most_seconds = 1e11;

struct Outcome {
    Value value;
    bool runs = false;  // it is a time that advances with the clock
};

std::optional<double> number_of(const Value& value) {
    return value.number ? value.number : parse_number(value.text);
}

Duration to_duration(double seconds) {
    return std::chrono::round<Duration>(
        std::chrono::duration<double>(std::clamp(seconds, -most_seconds, most_seconds)));
}

template <class T>
bool compare(std::string_view sign, const T& a, const T& b) {
    return (a == b && sign.ends_with('=') && sign != "!=") ||
           (a < b && (sign[0] == '<' || sign == "!=")) ||
           (b < a && (sign[0] == '>' || sign == "!="));
}

std::string change_case(const std::string& text, char* (*change)(const char*, gssize)) {
    return Owned<char, g_free>(change(text.c_str(), std::ssize(text))).get();
}

class Evaluator {
public:
    Evaluator(EvalContext& context, Scope scope, const FileLocation& location)
        : moment_(context), scope_(scope), location_(location) {}

    // A running time that is used as it stands is shown to the minute.
    Value settled(const ExprNode& term) {
        Outcome outcome = evaluate(term);
        if (outcome.runs) {
            expect_change(outcome, std::chrono::floor<std::chrono::minutes>(outcome.value.time) +
                                       std::chrono::minutes(1));
            return Value::of_time(outcome.value.time, moment_.zone());
        }
        return std::move(outcome.value);
    }

private:
    Outcome evaluate(const ExprNode& term) {
        switch (term.type) {
        case ExprNode::Type::now:
            return {{.type = Value::Type::time, .time = moment_.now}, true};
        case ExprNode::Type::column:
            return {cell_of(scope_, term.name, location_, moment_)};
        case ExprNode::Type::source:
            return {from_source(term)};
        case ExprNode::Type::variable:
            return {moment_.variable(term.name)};
        case ExprNode::Type::operation:
            return operate(term);
        case ExprNode::Type::filter:
            return {filter(term)};
        case ExprNode::Type::literal:
            break;
        }
        return {term.value};
    }

    // The running time `clock` will reach `time`.
    void expect_change(const Outcome& clock, Time time) {
        moment_.expect(moment_.now + (time - clock.value.time));
    }

    // A column wins over a property of the same name.
    Value from_source(const ExprNode& term) {
        const Selection selection = select_rows(term.name, moment_);
        if (selection.table == nullptr || !selection.table->column_named(term.field)) {
            if (term.field.empty() || term.field == "count") {
                return Value::of_number(static_cast<double>(selection.rows.size()));
            }
            if (std::optional<Value> property = source_property(term.name, term.field, moment_)) {
                return *property;
            }
        }
        return term.row < selection.rows.size()
                   ? cell_of({selection.table, selection.rows[term.row]}, term.field, location_,
                             moment_)
                   : Value();
    }

    Outcome operate(const ExprNode& term) {
        const std::string& sign = term.name;
        const auto truth = [&](size_t operand) { return is_true(settled(term.operands[operand])); };
        if (sign == "not") {
            return {Value::of_boolean(!truth(0))};
        }
        if (sign == "and" || sign == "or") {
            return {Value::of_boolean(sign == "and" ? truth(0) && truth(1) : truth(0) || truth(1))};
        }
        const Outcome a = evaluate(term.operands[0]);
        const Outcome b = evaluate(term.operands[1]);
        if (sign == "contains") {
            const std::string part = change_case(b.value.text, g_utf8_casefold);
            return {Value::of_boolean(change_case(a.value.text, g_utf8_casefold).find(part) !=
                                      std::string::npos)};
        }
        return sign.find_first_of("<=>") != std::string::npos
                   ? Outcome{Value::of_boolean(order(sign, a, b))}
                   : calculate(sign.front(), a, b);
    }

    bool order(const std::string& sign, const Outcome& a, const Outcome& b) {
        if (a.value.is_time() || b.value.is_time()) {
            const std::optional<Time> first = time_of(a.value, moment_);
            const std::optional<Time> second = time_of(b.value, moment_);
            if (first && second && a.runs != b.runs) {
                // Depending on the operator, the answer changes as they meet or just after.
                const bool on_meeting =
                    sign == "==" || sign == "!=" || (sign == ">=" || sign == "<") == a.runs;
                const Time meeting = a.runs ? *second : *first;
                expect_change(a.runs ? a : b,
                              meeting + Duration(on_meeting && *first != *second ? 0 : 1));
            }
            return first && second ? compare(sign, *first, *second) : sign == "!=";
        }
        const std::optional<double> first = number_of(a.value);
        const std::optional<double> second = number_of(b.value);
        const bool by_size = sign != "==" && sign != "!=";

        // The code "0123" is not "123".
        const bool texts = a.value.type == Value::Type::text && b.value.type == Value::Type::text;
        if (first && second && (by_size || !texts)) {
            return compare(sign, *first, *second);
        }
        return !(by_size && (first || second)) &&
               compare(sign, change_case(a.value.text, g_utf8_casefold),
                       change_case(b.value.text, g_utf8_casefold));
    }

    Outcome calculate(char sign, const Outcome& a, const Outcome& b) {
        const std::optional<double> first = number_of(a.value);
        const std::optional<double> second = number_of(b.value);
        if (first && second) {
            const double additive = sign == '+' ? *first + *second : *first - *second;
            const double scaled = sign == '*' ? *first * *second : *first / *second;
            const double result = sign == '+' || sign == '-' ? additive : scaled;
            return {std::isfinite(result) ? Value::of_number(result) : Value()};
        }

        const std::optional<Time> time = first ? std::nullopt : time_of(a.value, moment_);
        if (time && second && (sign == '+' || sign == '-')) {
            const double seconds = std::chrono::duration<double>(time->time_since_epoch()).count();
            const Time moved = std::abs(seconds) < most_seconds
                                   ? *time + to_duration(sign == '+' ? *second : -*second)
                                   : *time;
            return {Value::of_time(moved, moment_.zone()), a.runs};
        }
        if (const std::optional<Time> other = time_of(b.value, moment_);
            time && other && sign == '-') {
            using std::chrono::seconds;
            if (a.runs != b.runs) {
                moment_.expect(std::chrono::floor<seconds>(moment_.now) + seconds(1));
            }
            const seconds span =
                std::chrono::floor<seconds>(*time) - std::chrono::floor<seconds>(*other);
            return {Value::of_number(static_cast<double>(span.count()))};
        }
        if (!a.value.text.empty() && !b.value.text.empty()) {
            moment_.note({location_,
                          fmt::format("warning: '{}' needs numbers or times{}", sign,
                                      sign == '+' ? "; to join texts, write {{ a }}{{ b }}" : "")});
        }
        return {};
    }

    Value filter(const ExprNode& term) {
        const auto argument = [&](size_t index) { return settled(term.operands[index]); };
        if (term.name == "date") {
            return format_date(evaluate(term.operands[0]), term.operands[1].value.text);
        }
        if (term.name == "join") {
            return join_column(term.operands[0], argument(1).text);
        }
        Value input = argument(0);
        if (term.name == "if") {
            return argument(is_true(input) ? 1 : 2);
        }
        if (term.name == "length") {
            return Value::of_number(count_characters(input.text));
        }
        if (term.name == "default") {
            return input.text.empty() ? argument(1) : input;
        }
        if (term.name == "number") {
            const double decimals =
                term.operands.size() > 1 ? number_of(argument(1)).value_or(0) : 0;
            const std::optional<double> number = number_of(input);
            return number ? Value{Value::Type::text,
                                  moment_.locale().format(
                                      *number, static_cast<int>(std::clamp(decimals, 0.0, 12.0))),
                                  number}
                          : input;
        }
        return Value::of_text(
            change_case(input.text, term.name == "upper" ? g_utf8_strup : g_utf8_strdown));
    }

    // What is not a date is shown as it is.
    Value format_date(const Outcome& input, const std::string& pattern) {
        const std::optional<Time> time = time_of(input.value, moment_);
        if (time && input.runs) {
            expect_change(input, moment_.locale().next_change(pattern, *time, moment_.zone()));
        }
        return time ? Value::of_text(moment_.locale().format(pattern, *time, moment_.zone()))
                    : input.value;
    }

    Value join_column(const ExprNode& column, const std::string& separator) {
        const Selection selection = select_rows(column.name, moment_);
        std::string text;
        for (const Row* row : selection.rows) {
            const Value cell = cell_of({selection.table, row}, column.field, location_, moment_);
            if (!cell.text.empty() && text.size() < max_source_mib << 20) {
                text += (text.empty() ? "" : separator) + cell.text;
            }
        }
        return Value::of_text(std::move(text));
    }

    EvalContext& moment_;
    Scope scope_;
    const FileLocation& location_;
};

}  // namespace

Value Expression::value(EvalContext& context, Scope scope) const {
    return Evaluator(context, scope, location).settled(term);
}

bool Expression::holds(EvalContext& context, Scope scope) const {
    return is_true(value(context, scope));
}

std::optional<double> Expression::number(EvalContext& context, Scope scope) const {
    return number_of(value(context, scope));
}

std::string Template::text(EvalContext& context, Scope scope) const {
    std::string result;
    for (const Expression& part : parts) {
        result += result.size() < max_source_mib << 20 ? part.value(context, scope).text : "";
    }
    return result;
}

bool is_true(const Value& value) {
    return value.number ? *value.number != 0
                        : !value.text.empty() && lowercase(value.text) != "false";
}

Value value_of_variable(std::string text) {
    const std::optional<double> number = parse_number(text);
    return {Value::Type::text, std::move(text), number};
}

Value cell_of(Scope scope, const std::string& column, const FileLocation& location,
              EvalContext& context) {
    const std::optional<size_t> index = scope.table->column_named(column);
    if (!index) {
        context.note({location, fmt::format("warning: there is no column {}; {}", quote(column),
                                            suggest(column, scope.table->columns))});
    }
    return index && *index < scope.row->size() ? (*scope.row)[*index] : Value();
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
        return Time(to_duration(*value.number));
    }
    if (const std::optional<Duration> time_of_day = parse_time_of_day(value.text)) {
        const std::chrono::local_days today = context.zone().day_at(context.now);
        context.expect(context.zone().first_instant(today + std::chrono::days(1)));
        return context.zone().first_instant(today + *time_of_day);
    }
    const std::optional<DateTime> date = parse_date(value.text);
    return date ? std::optional(date->instant(context.zone())) : std::nullopt;
}

SortKey sort_key(const Value& value, const Locale& locale) {
    const std::optional<double> number = number_of(value);
    const Time time = value.is_time()
                          ? value.time
                          : Time(parse_time_of_day(value.text).value_or(never.time_since_epoch()));
    return {!number, number.value_or(0), time, locale.collation_key(value.text)};
}

}  // namespace vitrine::ui
