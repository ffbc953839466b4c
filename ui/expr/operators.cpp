#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/strings.h"
#include "ui/expr/eval_context.h"
#include "ui/expr/evaluator.h"
#include "ui/value/timetable.h"

namespace vitrine::ui {
namespace {

template <class T>
bool relation_holds(Operator relation, const T& a, const T& b) {
    switch (relation) {
    case Operator::equal:
        return a == b;
    case Operator::less:
        return a < b;
    case Operator::less_or_equal:
        return a <= b;
    case Operator::greater:
        return a > b;
    case Operator::greater_or_equal:
        return a >= b;
    default:
        return a != b;
    }
}

bool is_equality(Operator relation) {
    return relation == Operator::equal || relation == Operator::not_equal;
}

std::string advice_on_date(const Value& value) {
    return !parse_date(value.text) && parse_date(value.text, DateOrder::day_first)
               ? "; give the source `dates: day-first` or `dates: month-first`"
               : "";
}

// Such a value is neither less nor greater, so a `where` would drop its row without a word.
void warn_of_no_order(Operator relation, const Value& value, std::string_view kind,
                      const Evaluator& evaluator) {
    if (!is_equality(relation) && !value.is_empty()) {
        evaluator.warn(fmt::format("{} is not a {}, so '{}' does not hold for it{}",
                                   evaluator.quote_value(value), kind, spelling_of(relation),
                                   advice_on_date(value)));
    }
}

bool compare_times(Operator relation, const Operand& a, const Operand& b, Evaluator& evaluator) {
    const std::optional<Time> first = evaluator.time(a.value);
    const std::optional<Time> second = evaluator.time(b.value);
    if (!first || !second) {
        warn_of_no_order(relation, first ? b.value : a.value, "time", evaluator);
        return relation == Operator::not_equal;
    }
    if (a.advances != b.advances) {
        // Depending on the operator, the answer changes as they meet or just after.
        const bool on_meeting = is_equality(relation) || (relation == Operator::greater_or_equal ||
                                                          relation == Operator::less) == a.advances;
        const Time meeting = a.advances ? *second : *first;
        evaluator.expect_change(a.advances ? a : b,
                                meeting + Duration(on_meeting && *first != *second ? 0 : 1));
    }
    return relation_holds(relation, *first, *second);
}

bool compare(Operator relation, const Operand& a, const Operand& b, Evaluator& evaluator) {
    if (a.value.is_time() || b.value.is_time()) {
        return compare_times(relation, a, b, evaluator);
    }
    if (a.value.is_object() || b.value.is_object()) {
        return is_equality(relation) && (a.value == b.value) == (relation == Operator::equal);
    }
    const std::optional<double> first = number_of(a.value);
    const std::optional<double> second = number_of(b.value);
    const bool by_size = !is_equality(relation);

    // The code "0123" is not "123".
    const bool texts = a.value.type == Value::Type::text && b.value.type == Value::Type::text;
    if (first && second && (by_size || !texts)) {
        return relation_holds(relation, *first, *second);
    }
    // As texts, "9:30" would come after "10:00".
    if (const auto time = by_size ? timetable_time(Value::of_text(a.value.text)) : std::nullopt) {
        if (const auto other = timetable_time(Value::of_text(b.value.text))) {
            return relation_holds(relation, *time, *other);
        }
    }
    if (by_size && (first || second)) {
        warn_of_no_order(relation, first ? b.value : a.value, "number", evaluator);
        return false;
    }
    const auto plain = [](const Operand& side) {
        return fold_case(std::string(trim(side.value.text)));
    };
    return relation_holds(relation, plain(a), plain(b));
}

bool has_key(const Value& object, const Value& key) {
    const std::optional<size_t> column = object.table()->column_named(key.text);
    return column && !object.cell(*column).is_absent;
}

// A text counts as a list with commas, so 'nut' is not in 'gluten, coconut'. A source's member,
// such as `data.words`, arrives as a column, so the objects in a list are searched for the key too.
bool is_in(const Value& wanted, const Value& container, Evaluator& evaluator) {
    if (container.is_object()) {
        return has_key(container, wanted);
    }
    return std::ranges::any_of(items_of(container), [&](const Value& item) {
        return item.is_object() && !wanted.is_object() ? has_key(item, wanted)
                                                       : are_equal(wanted, item, evaluator);
    });
}

Value calculate(Operator operation, double a, double b) {
    double result = a + b;
    if (operation == Operator::subtract) {
        result = a - b;
    } else if (operation == Operator::multiply) {
        result = a * b;
    } else if (operation == Operator::divide) {
        result = a / b;
    } else if (operation == Operator::remainder) {
        result = a - b * std::floor(a / b);
    }
    return std::isfinite(result) ? Value::of_number(result) : Value();
}

Operand calculate(Operator operation, const Operand& a, const Operand& b, Evaluator& evaluator) {
    using std::chrono::seconds;
    EvalContext& context = evaluator.context();
    const std::optional<double> first = number_of(a.value);
    const std::optional<double> second = number_of(b.value);
    if (first && second) {
        return {calculate(operation, *first, *second)};
    }

    const bool adds = operation == Operator::add;
    const bool subtracts = operation == Operator::subtract;
    const std::optional<Time> time =
        first && !b.value.is_time() ? std::nullopt : time_of(a.value, context);
    if (time && second && (adds || subtracts)) {
        const double since_1970 = std::chrono::duration<double>(time->time_since_epoch()).count();
        const Time moved = std::abs(since_1970) < most_seconds
                               ? *time + duration_of_seconds(adds ? *second : -*second)
                               : *time;
        return {Value::of_time(moved, context.zone()), a.advances};
    }
    if (const std::optional<Time> other = time_of(b.value, context); time && other && subtracts) {
        if (a.advances != b.advances) {
            context.expect(std::chrono::floor<seconds>(context.now) + seconds(1));
        }
        const seconds span =
            std::chrono::floor<seconds>(*time) - std::chrono::floor<seconds>(*other);
        return {Value::of_number(static_cast<double>(span.count()))};
    }
    const auto is_given = [](const Value& value) { return value.is_time() || !value.text.empty(); };
    if (is_given(a.value) && is_given(b.value)) {
        const Value& odd = first || time ? b.value : a.value;
        evaluator.warn(fmt::format("'{}' needs numbers or times, not {}{}", spelling_of(operation),
                                   evaluator.quote_value(odd),
                                   adds ? "; to join texts, write a ~ b" : advice_on_date(odd)));
    }
    return {};
}

}  // namespace

Operand apply_operator(const ExprNode& node, Evaluator& evaluator) {
    const ExprNode& left = node.operands.front();
    const ExprNode& right = node.operands.back();
    const auto holds = [&](const ExprNode& side) { return is_true(evaluator.value(side)); };
    const auto text = [&](const ExprNode& side) { return evaluator.value(side).text; };

    switch (node.operation) {
    case Operator::logical_not:
        return {Value::of_boolean(!holds(left))};
    case Operator::logical_and:
        return {Value::of_boolean(holds(left) && holds(right))};
    case Operator::logical_or:
        return {Value::of_boolean(holds(left) || holds(right))};
    case Operator::join:
        return {Value::of_text(text(left) + text(right))};
    case Operator::contains:
        return {Value::of_boolean(fold_case(text(left)).find(fold_case(text(right))) !=
                                  std::string::npos)};
    case Operator::in:
    case Operator::not_in:
        return {Value::of_boolean(is_in(evaluator.value(left), evaluator.column(right),
                                        evaluator) == (node.operation == Operator::in))};
    case Operator::equal:
    case Operator::not_equal:
    case Operator::less:
    case Operator::less_or_equal:
    case Operator::greater:
    case Operator::greater_or_equal:
        return {Value::of_boolean(
            compare(node.operation, evaluator.operand(left), evaluator.operand(right), evaluator))};
    case Operator::add:
    case Operator::subtract:
    case Operator::multiply:
    case Operator::divide:
    case Operator::remainder:
        break;
    }
    return calculate(node.operation, evaluator.operand(left), evaluator.operand(right), evaluator);
}

bool are_equal(const Value& a, const Value& b, Evaluator& evaluator) {
    return compare(Operator::equal, {a}, {b}, evaluator);
}

}  // namespace vitrine::ui
