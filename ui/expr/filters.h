#pragma once

#include <span>

#include "ui/expr/evaluator.h"

namespace vitrine::ui {

// One use of a filter: `input | name: argument, ...`. Nothing is evaluated until it is asked for.
struct FilterCall {
    Evaluator& evaluator;
    const ExprNode& node;

    [[nodiscard]] EvalContext& context() const { return evaluator.context(); }
    [[nodiscard]] Value input() const { return evaluator.value(node.operands[0]); }
    [[nodiscard]] bool has_argument(size_t index) const { return index + 1 < node.operands.size(); }

    // An argument that was not given is null.
    [[nodiscard]] Value argument(size_t index) const {
        return has_argument(index) ? evaluator.value(node.operands[index + 1]) : Value();
    }
};

struct Filter {
    enum class Arguments {
        values,
        date_format,    // the argument is a strftime format in quotes
        for_each_item,  // the argument is evaluated for each item, with its fields in scope
    };

    std::string_view name;
    size_t least_arguments;
    size_t most_arguments;
    Value (*apply)(const FilterCall& call);
    std::string_view example;
    Arguments arguments = Arguments::values;
};

// Both throw BadInput at `location`.
[[nodiscard]] const Filter& filter_named(const std::string& name, const FileLocation& location);
void check_arguments(const ExprNode& call, const FileLocation& location);

[[nodiscard]] std::span<const Filter> list_filters();
[[nodiscard]] std::span<const Filter> time_filters();

}  // namespace vitrine::ui
