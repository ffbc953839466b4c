#include "ui/expr/parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/strings.h"
#include "ui/expr/filters.h"

namespace vitrine::ui {
namespace {

// From the loosest binding to the tightest.
enum class Precedence { either, both, comparison, join, sum, product, operand };

struct BinaryOperator {
    std::string_view spelling;
    Operator operation;
    Precedence precedence;
};

// A spelling comes before any that it starts with.
constexpr std::array<BinaryOperator, 17> binary_operators{{
    {"or", Operator::logical_or, Precedence::either},
    {"and", Operator::logical_and, Precedence::both},
    {"==", Operator::equal, Precedence::comparison},
    {"!=", Operator::not_equal, Precedence::comparison},
    {"<=", Operator::less_or_equal, Precedence::comparison},
    {">=", Operator::greater_or_equal, Precedence::comparison},
    {"<", Operator::less, Precedence::comparison},
    {">", Operator::greater, Precedence::comparison},
    {"contains", Operator::contains, Precedence::comparison},
    {"in", Operator::in, Precedence::comparison},
    {"not in", Operator::not_in, Precedence::comparison},
    {"~", Operator::join, Precedence::join},
    {"+", Operator::add, Precedence::sum},
    {"-", Operator::subtract, Precedence::sum},
    {"*", Operator::multiply, Precedence::product},
    {"/", Operator::divide, Precedence::product},
    {"%", Operator::remainder, Precedence::product},
}};

template <class... Operands>
ExprNode with_operands(ExprNode node, Operands... operands) {
    (node.operands.push_back(std::move(operands)), ...);
    return node;
}

template <class... Operands>
ExprNode operation_on(Operator operation, Operands... operands) {
    return with_operands({.type = ExprNode::Type::operation, .operation = operation},
                         std::move(operands)...);
}

// Constant steps gather in one path, because a column's own name may be "wind.speed".
ExprNode with_step(ExprNode node, const std::string& step) {
    if (node.type != ExprNode::Type::reference && node.type != ExprNode::Type::member) {
        node = with_operands({.type = ExprNode::Type::member}, std::move(node));
    }
    node.path += (node.path.empty() ? "" : ".") + step;
    return node;
}

class ExpressionParser {
public:
    ExpressionParser(std::string_view& text, const FileLocation& location)
        : text_(text), location_(location) {}

    ExprNode pipeline() {
        ExprNode node = binary(Precedence::either);
        while (take("|")) {
            node = filter(std::move(node));
        }
        return node;
    }

private:
    [[noreturn]] void fail(std::string_view expectation) const {
        for (const char* curly : {"\u2018", "\u2019", "\u201c", "\u201d", "\u201e"}) {
            if (text_.find(curly) != std::string_view::npos) {
                throw BadInput(location_, "found a curly quote; put text in straight ones: 'Tea'");
            }
        }
        throw BadInput(location_, fmt::format("expected {}, found {}", expectation,
                                              text_.empty() ? "the end" : quote(text_)));
    }

    // Each step may deepen the tree, which is evaluated by recursion.
    void count_step() {
        constexpr int most_steps = 200;
        if (++steps_ > most_steps) {
            throw BadInput(location_, "this expression is past the limit of 200 terms");
        }
    }

    void skip_blanks() {
        text_.remove_prefix(std::min(text_.find_first_not_of(" \t\n"), text_.size()));
    }

    bool take(std::string_view token) {
        skip_blanks();
        const bool runs_on = is_word_letter(token.back()) && text_.size() > token.size() &&
                             is_word_letter(text_[token.size()]);
        const bool found = text_.starts_with(token) && !runs_on;
        text_.remove_prefix(found ? token.size() : 0);
        return found;
    }

    std::string word(bool with_points = false) {
        skip_blanks();
        size_t length = 0;
        while (length < text_.size() &&
               (is_word_letter(text_[length]) || (with_points && text_[length] == '.'))) {
            ++length;
        }
        if (length == 0) {
            fail("a name, a number or text in quotes");
        }
        return std::string(std::exchange(text_, text_.substr(length)).substr(0, length));
    }

    std::optional<std::string> quoted() {
        skip_blanks();
        if (!text_.starts_with('"') && !text_.starts_with('\'')) {
            return std::nullopt;
        }
        const size_t close = text_.find(text_.front(), 1);
        if (close == std::string_view::npos) {
            fail("text with a closing quote");
        }
        return std::string(std::exchange(text_, text_.substr(close + 1)).substr(1, close - 1));
    }

    void expect(std::string_view token) {
        if (!take(token)) {
            fail(fmt::format("'{}'", token));
        }
    }

    std::optional<Operator> take_operator(Precedence precedence) {
        for (const BinaryOperator& candidate : binary_operators) {
            if (candidate.precedence == precedence && take(candidate.spelling)) {
                return candidate.operation;
            }
        }
        return std::nullopt;
    }

    // `not` binds between `and` and the comparisons.
    ExprNode binary(Precedence precedence) {
        if (precedence == Precedence::operand) {
            return operand();
        }
        if (precedence == Precedence::comparison && take("not")) {
            count_step();
            return operation_on(Operator::logical_not, binary(precedence));
        }
        const auto tighter = static_cast<Precedence>(static_cast<int>(precedence) + 1);
        ExprNode left = binary(tighter);
        while (const std::optional<Operator> operation = take_operator(precedence)) {
            left = operation_on(*operation, std::move(left), binary(tighter));
        }
        if (precedence == Precedence::comparison && text_.starts_with('=')) {
            throw BadInput(location_, "to compare, write '==' in place of '='");
        }
        return left;
    }

    ExprNode operand() {
        count_step();
        if (take("-")) {
            return operation_on(Operator::subtract, ExprNode{.value = Value::of_number(0)},
                                operand());
        }
        ExprNode node = primary();
        while (true) {
            if (take(".")) {
                node = with_step(std::move(node), word());
            } else if (take("[")) {
                node = subscript(std::move(node));
                expect("]");
            } else {
                return node;
            }
        }
    }

    ExprNode primary() {
        if (take("(")) {
            ExprNode inner = pipeline();
            expect(")");
            return inner;
        }
        if (take("[")) {
            return list();
        }
        if (take("{")) {
            return object();
        }
        if (const std::optional<std::string> text = quoted()) {
            return {.value = Value::of_text(*text)};
        }
        if (starts_with_digit()) {
            return number();
        }
        return named(word());
    }

    [[nodiscard]] bool starts_with_digit() const {
        return !text_.empty() && std::isdigit(static_cast<unsigned char>(text_.front())) != 0;
    }

    // A duration counts in seconds.
    ExprNode number() {
        const std::string text = word(true);
        const std::optional<Duration> span = parse_duration(text);
        const std::optional<double> plain = parse_number(text);
        if (!plain && !span) {
            throw BadInput(
                location_,
                fmt::format("expected a number or a duration such as 15m, found {}", quote(text)));
        }
        return {.value = Value::of_number(plain ? *plain
                                                : std::chrono::duration<double>(*span).count())};
    }

    ExprNode named(const std::string& name) {
        for (const std::string_view curly : {"‘", "’", "“", "”", "„"}) {
            if (name.starts_with(curly)) {
                throw BadInput(
                    location_,
                    fmt::format("{} is a curly quote; write ' or \" around text", curly));
            }
        }
        if (name == "true" || name == "false") {
            return {.value = Value::of_boolean(name == "true")};
        }
        if (name == "now") {
            return {.type = ExprNode::Type::now};
        }
        if (name == "vars" && take(".")) {
            return {.type = ExprNode::Type::variable, .name = word()};
        }
        return {.type = ExprNode::Type::reference, .name = name};
    }

    ExprNode list() {
        ExprNode node{.type = ExprNode::Type::list};
        for (bool more = !take("]"); more; more = another_before("]")) {
            node.operands.push_back(binary(Precedence::either));
        }
        return node;
    }

    ExprNode object() {
        ExprNode node{.type = ExprNode::Type::object};
        for (bool more = !take("}"); more; more = another_before("}")) {
            const std::optional<std::string> key = quoted();
            node.operands.push_back({.value = Value::of_text(key ? *key : word())});
            expect(":");
            node.operands.push_back(binary(Precedence::either));
        }
        return node;
    }

    bool another_before(std::string_view closer) {
        if (take(",")) {
            return !take(closer);
        }
        expect(closer);
        return false;
    }

    // A key such as [2nd] or [007] is not a number, so a word that starts with a digit stays as it
    // was typed.
    ExprNode subscript(ExprNode node) {
        const std::string_view start = text_;
        const std::optional<std::string> text = quoted();
        if (text || starts_with_digit()) {
            const std::string step = text ? *text : word();
            skip_blanks();
            if (text_.starts_with(']')) {
                node.starts_with_index = node.starts_with_index || (node.is_bare_name() && !text);
                return with_step(std::move(node), step);
            }
        }
        text_ = start;
        return with_operands({.type = ExprNode::Type::index}, std::move(node), pipeline());
    }

    ExprNode filter(ExprNode input) {
        count_step();
        ExprNode node = with_operands(
            {.type = ExprNode::Type::filter, .filter = &filter_named(word(), location_)},
            std::move(input));
        for (bool more = take(":"); more; more = take(",")) {
            node.operands.push_back(binary(Precedence::either));
        }
        check_arguments(node, location_);
        return node;
    }

    std::string_view& text_;
    const FileLocation& location_;
    int steps_ = 0;
};

}  // namespace

std::string_view spelling_of(Operator operation) {
    const auto* const found =
        std::ranges::find(binary_operators, operation, &BinaryOperator::operation);
    return found != binary_operators.end() ? found->spelling : "not";
}

bool is_word_letter(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' ||
           (letter & 0x80) != 0;
}

ExprNode parse_expression(std::string_view& text, const FileLocation& location) {
    return ExpressionParser(text, location).pipeline();
}

}  // namespace vitrine::ui
