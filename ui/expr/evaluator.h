#pragma once

#include "ui/expr/expression.h"

namespace vitrine::ui {

// A value part of the way through an expression.
struct Operand {
    Value value;
    bool advances = false;  // it is a time that advances with the clock, such as `now + 15m`
};

// Evaluates the nodes of one expression. Operators and filters call back into it for their
// operands, so that an operand that is not needed is not read, and adds no dependency.
class Evaluator {
public:
    Evaluator(EvalContext& context, Scope scope, const FileLocation& location)
        : context_(context), scope_(std::move(scope)), location_(location) {}

    [[nodiscard]] EvalContext& context() const { return context_; }

    [[nodiscard]] Operand operand(const ExprNode& node);

    // A time that advances is taken to change once a minute.
    [[nodiscard]] Value value(const ExprNode& node);

    // Evaluates `node` with the fields of `item` in scope.
    [[nodiscard]] Value value_for(const Value& item, const ExprNode& node);

    // As `value`, except that a column such as menu.price gives a list of the cells of all rows.
    [[nodiscard]] Value column(const ExprNode& node);

    // Notes that the result changes when `clock`, which advances, reaches `time`.
    void expect_change(const Operand& clock, Time time) const;

    // This is `time_of`, with a warning for a number that was probably typed as a time of day.
    [[nodiscard]] std::optional<Time> time(const Value& value) const;

    // A value may be a visitor's input, so a message must quote it with `quote_value`.
    void warn(const std::string& message) const;
    [[nodiscard]] std::string quote_value(const Value& value) const;

private:
    enum class Rows { first, all };

    [[nodiscard]] Operand dispatch(const ExprNode& node);
    [[nodiscard]] Value reference(const ExprNode& node, Rows rows);
    [[nodiscard]] std::optional<Value> from_scope(const ExprNode& node, Rows rows);
    [[nodiscard]] std::optional<Value> from_sources(const ExprNode& node, Rows rows);
    [[nodiscard]] std::optional<Value> from_built_in_names(const ExprNode& node, Rows rows);
    [[nodiscard]] Value index(const ExprNode& node);
    [[nodiscard]] Value member(const Value& of, std::string_view path, Rows rows) const;
    [[nodiscard]] Value member(const Value& named, const ExprNode& reference, Rows rows) const;
    void warn_of_missing(std::string_view path, const std::vector<std::string>& known) const;
    void count_work(const Value& result);

    EvalContext& context_;
    Scope scope_;
    const FileLocation& location_;
    size_t work_ = 0;
};

// These are in operators.cpp.
[[nodiscard]] Operand apply_operator(const ExprNode& node, Evaluator& evaluator);
[[nodiscard]] bool are_equal(const Value& a, const Value& b, Evaluator& evaluator);

}  // namespace vitrine::ui
