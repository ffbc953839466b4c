#pragma once

#include "ui/expr/conversions.h"
#include "ui/expr/parser.h"
#include "ui/style/values.h"
#include "ui/value/scope.h"

namespace vitrine::ui {

// Evaluating an expression tells the context which inputs it read, and when time will next change
// its result. Names are looked up in the context's scope, unless another is given.
struct Expression {
    std::string typed;
    FileLocation location;
    ExprNode term;

    [[nodiscard]] Value value(EvalContext& context) const;
    [[nodiscard]] Value value(EvalContext& context, const Scope& scope) const;
    [[nodiscard]] bool holds(EvalContext& context) const;
    [[nodiscard]] bool holds(EvalContext& context, const Scope& scope) const;
    [[nodiscard]] std::optional<double> number(EvalContext& context) const;
    [[nodiscard]] std::optional<double> number(EvalContext& context, const Scope& scope) const;

    // What `for_each` repeats over: see items_of.
    [[nodiscard]] std::vector<Value> items(EvalContext& context) const;
    [[nodiscard]] std::vector<Value> items(EvalContext& context, const Scope& scope) const;
};

// Text with {{ placeholders }}. What they yield is never expanded again.
struct Template {
    std::string typed;

    // The author's text and the placeholders alternate, starting with text, which may be empty.
    std::vector<Expression> parts;

    [[nodiscard]] std::string text(EvalContext& context) const;
    [[nodiscard]] std::string text(EvalContext& context, const Scope& scope) const;

    // The value of a placeholder that stands alone, which keeps its type. Otherwise, the text.
    [[nodiscard]] Value value(EvalContext& context) const;
    [[nodiscard]] Value value(EvalContext& context, const Scope& scope) const;
};

// Says whether a bare name must be a source, which is checked as the layout loads, or may be a
// field of a row, which only the data can tell.
enum class NameScope { of_sources, of_a_row };

[[nodiscard]] yaml::ValueType<Expression> expression(NameScope names = NameScope::of_sources);
[[nodiscard]] yaml::ValueType<Template> text_template(NameScope names = NameScope::of_sources);

}  // namespace vitrine::ui
