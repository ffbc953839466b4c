#include "ui/expr/expression.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "ui/expr/eval_context.h"
#include "ui/expr/filters.h"

namespace vitrine::ui {
namespace {

// A lone word in brackets may be a key, as in menu[price], and a filter such as `where` evaluates
// its argument for each row. Neither must be a source.
void add_name_references(const ExprNode& node, NameScope names, const FileLocation& location,
                         yaml::Report& report) {
    if (node.type == ExprNode::Type::variable) {
        report.name_references.push_back({"variable", node.name, location});
    } else if (node.type == ExprNode::Type::reference && names == NameScope::of_sources) {
        report.name_references.push_back({"source", node.name, location});
    }
    for (const ExprNode& operand : node.operands) {
        const bool may_be_field = &operand != node.operands.data() &&
                                  ((node.type == ExprNode::Type::index && operand.is_bare_name()) ||
                                   (node.filter != nullptr &&
                                    node.filter->arguments == Filter::Arguments::for_each_item));
        add_name_references(operand, may_be_field ? NameScope::of_a_row : names, location, report);
    }
}

// Parses up to `closer`, and removes both from `text`.
Expression take_expression(std::string_view& text, std::string_view closer, NameScope names,
                           const FileLocation& location, yaml::Report& report) {
    Expression parsed{.location = location, .term = parse_expression(text, location)};
    if (closer.empty() ? !text.empty() : !text.starts_with(closer)) {
        throw BadInput(location, fmt::format("expected an operator or {}, found {}",
                                             closer.empty() ? "the end" : "'}}'",
                                             text.empty() ? "the end" : quote(text)));
    }
    text.remove_prefix(closer.size());
    add_name_references(parsed.term, names, location, report);
    return parsed;
}

// Finds a name in single braces, such as { menu.price }. A secret's reference has a colon.
void warn_of_single_braces(std::string_view literal, const FileLocation& location,
                           yaml::Report& report) {
    const auto is_in_name = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '.' || letter >= 0x80;
    };
    for (const std::string_view part :
         split(literal.substr(std::min(literal.find('{'), literal.size())), '{')) {
        const size_t close = part.find('}');
        const std::string_view inside = trim(part.substr(0, close));
        const std::string_view name = trim(inside.substr(0, inside.find('|')));
        if (close != std::string_view::npos && !name.empty() &&
            std::isalpha(static_cast<unsigned char>(name.front())) != 0 &&
            std::ranges::all_of(name, is_in_name)) {
            report.warn(location,
                        fmt::format("single braces are shown as they are; for a value, write {}",
                                    quote(fmt::format("{{{{ {} }}}}", inside))));
            return;
        }
    }
}

template <class T>
void print_as_typed(yaml::Json& json, const T& value) {
    yaml::print_text(json, value.typed);
}

}  // namespace

Value Expression::value(EvalContext& context, const Scope& scope) const {
    return Evaluator(context, scope, location).value(term);
}

bool Expression::holds(EvalContext& context, const Scope& scope) const {
    return is_true(value(context, scope));
}

std::optional<double> Expression::number(EvalContext& context, const Scope& scope) const {
    return number_of(value(context, scope));
}

std::vector<Value> Expression::items(EvalContext& context, const Scope& scope) const {
    return items_of(value(context, scope));
}

std::string Template::text(EvalContext& context, const Scope& scope) const {
    std::string result;
    for (const Expression& part : parts) {
        result += result.size() < max_source_mib << 20 ? part.value(context, scope).text : "";
    }
    return result;
}

Value Template::value(EvalContext& context, const Scope& scope) const {
    const bool stands_alone = parts.size() == 2 && parts[0].term.value.text.empty();
    return stands_alone ? parts[1].value(context, scope) : Value::of_text(text(context, scope));
}

Value Expression::value(EvalContext& context) const {
    return value(context, context.scope());
}

bool Expression::holds(EvalContext& context) const {
    return holds(context, context.scope());
}

std::optional<double> Expression::number(EvalContext& context) const {
    return number(context, context.scope());
}

std::vector<Value> Expression::items(EvalContext& context) const {
    return items(context, context.scope());
}

std::string Template::text(EvalContext& context) const {
    return text(context, context.scope());
}

Value Template::value(EvalContext& context) const {
    return value(context, context.scope());
}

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
            print_as_typed<Expression>, yaml::text().schema, true};
}

yaml::ValueType<Template> text_template(NameScope names) {
    return {
        "text with {{ }}",
        [names](const yaml::Node& node, yaml::Report& report) {
            Template parsed{yaml::text().read(node, report)};
            for (std::string_view text = node.text; !text.empty();) {
                const std::string_view literal = text.substr(0, text.find("{{"));
                parsed.parts.push_back({.term = {.value = Value::of_text(std::string(literal))}});
                if (!node.is_from_data) {
                    warn_of_single_braces(literal, node.location, report);
                }
                text.remove_prefix(literal.size());
                if (!text.empty()) {
                    text.remove_prefix(2);
                    parsed.parts.push_back(
                        take_expression(text, "}}", names, node.location, report));
                }
            }
            return parsed;
        },
        print_as_typed<Template>, yaml::text().schema, true};
}

}  // namespace vitrine::ui
