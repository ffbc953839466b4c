// Reads expressions and templates from YAML. ui/expr/evaluation.cpp gives them their meaning.

#include "ui/expr/expression.h"

#include <fmt/core.h>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

void note_mentions(const ExprNode& term, const FileLocation& location, yaml::Report& report) {
    if (term.type == ExprNode::Type::source || term.type == ExprNode::Type::variable) {
        report.name_references.push_back(
            {term.type == ExprNode::Type::source ? "source" : "variable", term.name, location});
    }
    for (const ExprNode& operand : term.operands) {
        note_mentions(operand, location, report);
    }
}

// Parses up to `closer`, and removes both from `text`.
Expression take_expression(std::string_view& text, std::string_view closer, NameScope names,
                           const FileLocation& location, yaml::Report& report) {
    Expression parsed{.location = location, .term = parse_expression(text, names, location)};
    if (closer.empty() ? !text.empty() : !text.starts_with(closer)) {
        throw BadInput(location, fmt::format("expected an operator or {}, found {}",
                                             closer.empty() ? "the end" : "'}}'",
                                             text.empty() ? "the end" : quote(text)));
    }
    text.remove_prefix(closer.size());
    note_mentions(parsed.term, location, report);
    return parsed;
}

template <class T>
void print_as_typed(yaml::Json& json, const T& value) {
    yaml::print_text(json, value.typed);
}

}  // namespace

// Braces round a whole expression are not needed, but do no harm.
yaml::ValueType<Expression> expression(NameScope names) {
    return {"expression",
            [names](const yaml::Node& node, yaml::Report& report) {
                std::string_view text =
                    trim(yaml::read_scalar(node, "an expression, such as menu.count > 0"));
                if (text.starts_with("{{") && text.ends_with("}}")) {
                    text = text.substr(2, text.size() - 4);
                }
                Expression parsed = take_expression(text, "", names, node.location, report);
                parsed.typed = node.text;
                return parsed;
            },
            print_as_typed<Expression>, yaml::text().schema};
}

yaml::ValueType<Template> text_template(NameScope names) {
    return {
        "text with {{ }}",
        [names](const yaml::Node& node, yaml::Report& report) {
            Template parsed{yaml::text().read(node, report)};
            for (std::string_view text = node.text; !text.empty();) {
                const std::string_view literal = text.substr(0, text.find("{{"));
                parsed.parts.push_back({.term = {.value = Value::of_text(std::string(literal))}});
                text.remove_prefix(literal.size());
                if (!text.empty()) {
                    text.remove_prefix(2);
                    parsed.parts.push_back(
                        take_expression(text, "}}", names, node.location, report));
                }
            }
            return parsed;
        },
        print_as_typed<Template>, yaml::text().schema};
}

}  // namespace vitrine::ui
