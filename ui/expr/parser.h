#pragma once

#include "base/problem.h"
#include "ui/value/table.h"

namespace vitrine::ui {

// A node of a parsed expression. docs/data.md describes the language.
struct ExprNode {
    enum class Type { literal, now, column, source, variable, operation, filter };

    Type type = Type::literal;
    std::string name;                // of the column, source, variable, operator or filter
    Value value;                     // of a literal
    size_t row = 0;                  // of a source
    std::string field;               // of a source; empty for the source itself
    std::vector<ExprNode> operands;  // a filter's input comes first
};

// Whether a bare name is a source's, or a column's of the row at hand.
enum class NameScope { of_sources, of_a_row };

[[nodiscard]] bool is_word_letter(char letter);

// Parses an expression at the start of `text` and removes it. Throws BadInput at `location`.
[[nodiscard]] ExprNode parse_expression(std::string_view& text, NameScope names,
                                        const FileLocation& location);

}  // namespace vitrine::ui
