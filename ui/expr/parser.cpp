#include "ui/expr/parser.h"

#include <fmt/core.h>

#include <array>

#include "base/strings.h"
#include "ui/time/locale.h"

namespace vitrine::ui {
namespace {

struct FilterSignature {
    std::string_view name;
    size_t least_arguments;
    size_t most_arguments;
};

constexpr std::array<FilterSignature, 8> filters{{
    {"length", 0, 0},
    {"number", 0, 1},
    {"date", 1, 1},
    {"default", 1, 1},
    {"upper", 0, 0},
    {"lower", 0, 0},
    {"join", 1, 1},
    {"if", 2, 2},
}};

// From the loosest binding to the tightest. "not" binds between "and" and the comparisons.
const std::array<std::vector<std::string_view>, 5> operators{{
    {"or"},
    {"and"},
    {"==", "!=", "<=", ">=", "<", ">", "contains"},
    {"+", "-"},
    {"*", "/"},
}};
constexpr size_t comparison_level = 2;

class TermParser {
public:
    TermParser(std::string_view& text, NameScope names, const FileLocation& location)
        : text_(text), names_(names), location_(location) {}

    ExprNode pipeline() {
        ExprNode term = binary(0);
        while (take("|")) {
            term = filter(std::move(term));
        }
        return term;
    }

private:
    [[noreturn]] void fail(std::string_view expectation) const {
        throw BadInput(location_, fmt::format("expected {}, found {}", expectation,
                                              text_.empty() ? "the end" : quote(text_)));
    }

    // Each step may deepen the tree, which is evaluated by recursion.
    void count_step() {
        constexpr int most_steps = 100;
        if (++steps_ > most_steps) {
            throw BadInput(location_, "this expression is past the limit of 100 terms");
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

    ExprNode binary(size_t level) {
        if (level == operators.size()) {
            return primary();
        }
        if (level == comparison_level && take("not")) {
            count_step();
            return {.type = ExprNode::Type::operation, .name = "not", .operands = {binary(level)}};
        }
        ExprNode left = binary(level + 1);
        for (auto sign = operators[level].begin(); sign != operators[level].end();) {
            if (take(*sign)) {
                left = {.type = ExprNode::Type::operation,
                        .name = std::string(*sign),
                        .operands = {left, binary(level + 1)}};
                sign = operators[level].begin();
            } else {
                ++sign;
            }
        }
        return left;
    }

    ExprNode primary() {
        count_step();
        if (take("(")) {
            ExprNode inner = pipeline();
            if (!take(")")) {
                fail("')'");
            }
            return inner;
        }
        if (take("-")) {
            return {.type = ExprNode::Type::operation,
                    .name = "-",
                    .operands = {{.value = Value::of_number(0)}, primary()}};
        }
        if (const std::optional<std::string> text = quoted()) {
            return {.value = Value::of_text(*text)};
        }
        if (!text_.empty() && std::isdigit(static_cast<unsigned char>(text_.front())) != 0) {
            return number();
        }
        return reference(word());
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

    ExprNode reference(const std::string& name) {
        if (name == "true" || name == "false") {
            return {.value = Value::of_boolean(name == "true")};
        }
        if (name == "now") {
            return {.type = ExprNode::Type::now};
        }
        if (name == "vars" && take(".")) {
            return {.type = ExprNode::Type::variable, .name = word()};
        }
        ExprNode term{.type = ExprNode::Type::source, .name = name};
        std::vector<std::string> path;
        while (true) {
            if (take(".")) {
                path.push_back(word());
            } else if (take("[")) {
                read_subscript(term, path);
            } else {
                break;
            }
        }
        if (names_ == NameScope::of_sources) {
            term.field = join(path, ".");
            return term;
        }
        if (name != "row" || path.empty()) {
            path.insert(path.begin(), name);
        }
        return {.type = ExprNode::Type::column, .name = join(path, ".")};
    }

    void read_subscript(ExprNode& term, std::vector<std::string>& path) {
        const std::optional<std::string> text = quoted();
        const std::string index = text ? *text : word();
        const double row = text ? -1 : parse_number(index).value_or(-1);
        if (path.empty() && names_ == NameScope::of_sources && row >= 0 && row <= max_table_cells) {
            term.row = static_cast<size_t>(row);
        } else {
            path.push_back(index);
        }
        if (!take("]")) {
            fail("']'");
        }
    }

    ExprNode filter(ExprNode input) {
        count_step();
        ExprNode term{
            .type = ExprNode::Type::filter, .name = word(), .operands = {std::move(input)}};
        for (bool more = take(":"); more; more = take(",")) {
            term.operands.push_back(binary(0));
        }
        std::vector<std::string> names;
        for (const FilterSignature& signature : filters) {
            names.emplace_back(signature.name);
            if (signature.name == term.name) {
                check_arguments(term, signature);
                return term;
            }
        }
        throw BadInput(location_, fmt::format("there is no filter {}; {}", quote(term.name),
                                              suggest(term.name, names)));
    }

    void check_arguments(const ExprNode& term, const FilterSignature& signature) const {
        const size_t given = term.operands.size() - 1;
        if (given < signature.least_arguments || given > signature.most_arguments) {
            throw BadInput(location_, fmt::format("the filter {} takes {} value(s) after a colon",
                                                  term.name, signature.most_arguments));
        }
        const ExprNode& last = term.operands.back();
        if (term.name == "date" && (last.value.type != Value::Type::text ||
                                    !unknown_conversion(last.value.text).empty())) {
            throw BadInput(location_,
                           "the filter date takes a strftime format in quotes, such as '%H:%M'");
        }
        if (term.name == "join" && term.operands.front().field.empty()) {
            throw BadInput(location_,
                           "the filter join follows a source's column, such as news.title");
        }
    }

    std::string_view& text_;
    NameScope names_;
    const FileLocation& location_;
    int steps_ = 0;
};

}  // namespace

bool is_word_letter(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' ||
           (letter & 0x80) != 0;
}

ExprNode parse_expression(std::string_view& text, NameScope names, const FileLocation& location) {
    return TermParser(text, names, location).pipeline();
}

}  // namespace vitrine::ui
