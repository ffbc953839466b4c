#pragma once

#include "ui/expr/parser.h"
#include "ui/style/values.h"

namespace vitrine::ui {

class Locale;
class EvalContext;

// The row whose columns bare names mean.
struct Scope {
    const Table* table = nullptr;
    const Row* row = nullptr;
};

// Evaluating either of these tells the moment when the result will next change.
struct Expression {
    std::string typed;
    FileLocation location;
    ExprNode term;

    [[nodiscard]] Value value(EvalContext& context, Scope scope = {}) const;
    [[nodiscard]] bool holds(EvalContext& context, Scope scope = {}) const;
    [[nodiscard]] std::optional<double> number(EvalContext& context, Scope scope = {}) const;
};

// Text with {{ placeholders }}. What they yield is never expanded again.
struct Template {
    std::string typed;
    std::vector<Expression> parts;  // the author's text and a placeholder by turns, from the former

    [[nodiscard]] std::string text(EvalContext& context, Scope scope = {}) const;
};

[[nodiscard]] yaml::ValueType<Expression> expression(NameScope names = NameScope::of_sources);
[[nodiscard]] yaml::ValueType<Template> text_template(NameScope names = NameScope::of_sources);

// Anything but nothing, 0 and "false".
[[nodiscard]] bool is_true(const Value& value);

// Variables hold text, which counts as a number if it is one.
[[nodiscard]] Value value_of_variable(std::string text);

// Null, with a note that names the columns, if there is no such column.
[[nodiscard]] Value cell_of(Scope scope, const std::string& column, const FileLocation& location,
                            EvalContext& context);

// A date, a time of day (which is today's), or a number of seconds from 1970.
[[nodiscard]] std::optional<Time> time_of(const Value& value, EvalContext& context);

// Numbers come first, then times, then other text in the locale's order.
using SortKey = std::tuple<bool, double, Time, std::string>;
[[nodiscard]] SortKey sort_key(const Value& value, const Locale& locale);

}  // namespace vitrine::ui
