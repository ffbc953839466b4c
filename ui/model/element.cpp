#include "ui/model/element.h"

#include <fmt/core.h>

#include "base/strings.h"
#include "ui/model/layout_report.h"
#include "ui/model/widget.h"

namespace vitrine::ui {
namespace {

using yaml::Json;
using yaml::Node;
using yaml::Report;

yaml::ValueType<FlexLength> flex_length() {
    return {"length or auto",
            [](const Node& node, Report& report) {
                return lowercase(node.text) == "auto" ? FlexLength{.natural = true}
                                                      : FlexLength{length().read(node, report)};
            },
            [](Json& json, const FlexLength& value) {
                value.natural ? yaml::print_text(json, "auto") : length().print(json, value.length);
            }};
}

const WidgetType& type_of(const Node& node, std::span<const WidgetType> types) {
    std::vector<std::string> names;
    for (const WidgetType& type : types) {
        names.emplace_back(type.name);
    }
    if (node.type != Node::Type::map) {
        yaml::reject(node, "a widget, such as { type: text, text: Hello }");
    }
    const Node* const type = node.find("type");
    if (type == nullptr) {
        for (const yaml::Entry& entry : node.entries) {
            if (closest(entry.key, std::vector<std::string>{"type"})) {
                throw BadInput(entry.location,
                               fmt::format("unknown key {} in a widget; did you mean 'type'?",
                                           quote(entry.key)));
            }
        }
        throw BadInput(node.location, "a widget needs 'type': " + yaml::describe_choices(names));
    }
    return types[yaml::read_choice(*type, names)];
}

Element read_element(const Node& node, Report& report) {
    const WidgetType& type = type_of(node, dynamic_cast<LayoutReport&>(report).widget_types);
    Element element{.widget = type.make(), .location = node.location};
    const std::string what =
        fmt::format("{} {} widget", type.name.find_first_of("ai") == 0 ? "an" : "a", type.name);
    yaml::read_keys(node, element_keys(element) + element.widget->keys(), what, report);
    element.type = type.name;
    report.attempt([&] { element.widget->check(node, report); });
    return element;
}

void print_element(Json& json, Element element) {
    yaml::print_keys(json, element_keys(element) + element.widget->keys());
}

}  // namespace

void Element::lay_out(const Box& where, Report& report) {
    box = where;
    rect = RelativeBox::exactly(where);
    widget->arrange(where, report);
}

void Element::lay_out_within(const Box& parent, Report& report) {
    if (width || height || grow) {
        report.error(location,
                     "width, height and grow apply inside a row or a column; here, use rect");
    }
    lay_out(rect ? rect->within(parent) : parent, report);
}

yaml::Keys element_keys(Element& element) {
    return {
        key("type", element.type, yaml::text(), "Which widget it is").required(),
        key("rect", element.rect, relative_box(),
            "Where it lies in its layer or box. Default: all of that"),
        key("width", element.width, flex_length(), "Inside a row or a column. It cannot be `auto`"),
        key("height", element.height, flex_length(),
            "Inside a row or a column. `auto` fits the content"),
        key("grow", element.grow, yaml::number(0, 1000),
            "Its share of the space that a row or a column has left. Default: 1 if it has no "
            "length"),
        key("when", element.when, when(),
            "Shows it only then. It keeps its place in a row or a column"),
    };
}

yaml::ValueType<std::vector<Element>> elements() {
    return yaml::list_of(
        yaml::ValueType<Element>{"widgets", read_element, print_element,
                                 yaml::schema(R"({"$ref": "#/definitions/widget"})")});
}

void write_widget_schema(Json& json, std::span<const WidgetType> types) {
    std::vector<std::pair<std::string, yaml::Schema>> variants;
    for (const WidgetType& type : types) {
        variants.emplace_back(type.name, [&type](Json& variant) {
            Element element{.widget = type.make()};
            yaml::write_schema(variant, element_keys(element) + element.widget->keys());
        });
    }
    yaml::write_variant_schema(json, "type", variants);
}

}  // namespace vitrine::ui
