#pragma once

#include "base/problem.h"
#include "ui/value/value.h"

namespace vitrine::ui {

struct Filter;

enum class Operator {
    logical_or,
    logical_and,
    logical_not,
    equal,
    not_equal,
    less,
    less_or_equal,
    greater,
    greater_or_equal,
    contains,
    in,
    not_in,
    join,
    add,
    subtract,
    multiply,
    divide,
    remainder,
};

[[nodiscard]] std::string_view spelling_of(Operator operation);

// A node of a parsed expression. docs/expressions.md describes the language.
struct ExprNode {
    enum class Type {
        literal,
        now,
        variable,   // vars.name
        reference,  // name.path, where the name is found in the scope or among the sources
        member,     // operand.path
        index,      // operand[operand]
        list,       // [operand, ...]
        object,     // { operand: operand, ... }
        operation,
        filter,  // operand | filter: operand, ...
    };

    Type type = Type::literal;
    std::string name;
    std::string path;                // constant steps with dots between them: "tags.0.label"
    bool starts_with_index = false;  // the path's first step was written as in menu[1]
    Value value;                     // the value of a literal
    Operator operation = Operator::add;
    const Filter* filter = nullptr;
    std::vector<ExprNode> operands;

    // Whether this is one word with no path.
    [[nodiscard]] bool is_bare_name() const { return type == Type::reference && path.empty(); }
};

[[nodiscard]] bool is_word_letter(char letter);

// Parses an expression at the start of `text` and removes it. Throws BadInput at `location`.
[[nodiscard]] ExprNode parse_expression(std::string_view& text, const FileLocation& location);

}  // namespace vitrine::ui
