#include "ui/model/element.h"

#include <fmt/core.h>

#include <algorithm>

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

std::shared_ptr<const Element> read_element(const Node& node, Report& report) {
    const LayoutReport& layout = LayoutReport::of(report);
    const WidgetType& type = type_of(node, layout.widget_types);
    const std::shared_ptr<Widget> widget = type.make();
    auto element = std::make_shared<Element>();
    const std::string what =
        fmt::format("{} {} widget", type.name.find_first_of("ai") == 0 ? "an" : "a", type.name);
    const yaml::Keys keys = element_keys(*element) + widget->keys();
    element->bindings = read_repeatable(node, keys, what, report);
    report.attempt([&] { widget->check(node, report); });
    report.attempt([&] { widget->verify_assets(layout.asset_check, report); });

    element->type = &type;
    element->type_name = type.name;
    element->widget = widget;
    element->location = node.location;
    return element;
}

void print_element(Json& json, const std::shared_ptr<const Element>& original) {
    Element element = *original;
    element.rect = RelativeBox::exactly(element.nominal_box);
    const std::shared_ptr<Widget> widget = element.type->copy(*element.widget);
    yaml::print_keys(json, element_keys(element) + widget->keys());
    element.bindings.print(json);
}

}  // namespace

// If the values do not go together, the widget's own keys all keep their defaults.
Element bound_copy(const Element& element, const Bindings::Values& values, Report& report) {
    Element bound = element;
    const std::shared_ptr<Widget> widget = element.type->copy(*element.widget);
    const yaml::Keys keys = element_keys(bound) + widget->keys();
    bound.is_incomplete = !element.bindings.apply(values, keys, report);
    if (bound.is_incomplete) {
        return bound;
    }
    try {
        widget->check(element.bindings.node(), report);
        bound.widget = widget;
    } catch (const BadInput& bad) {
        report.errors.insert(report.errors.end(), bad.problems().begin(), bad.problems().end());
        bound.is_incomplete = std::any_of(keys.begin(), keys.end(), [&](const yaml::Key& key) {
            return key.is_required && element.bindings.has(key.name);
        });
    }
    return bound;
}

yaml::Keys element_keys(Element& element) {
    return yaml::Keys{
               key("type", element.type_name, yaml::text(), "Which widget or component it is")
                   .fixed()
                   .required(),
               key("rect", element.rect, relative_box(),
                   "Where it lies in its layer or box. Default: all of that"),
               key("width", element.width, flex_length(),
                   "Its width in a row, a column or a grid. It cannot be `auto`"),
               key("height", element.height, flex_length(),
                   "Its height in a row, a column or a grid. `auto` fits the content"),
               key("grow", element.grow, yaml::number(0, 1000),
                   "Its share of the space that a row or a column has left. Default: 1 if it has "
                   "no length"),
               key("opacity", element.opacity, yaml::number(0, 1),
                   "Fades the widget, and all that is inside it, as one picture"),
               key("when", element.when, when(), "Shows the widget only while this holds"),
               key("collapse", element.collapse, yaml::boolean(),
                   "Whether it gives up its place in a row, a column or a grid while `when` hides "
                   "it. Default: true with `for_each`, and else false"),
           } +
           repetition_keys(element.repetition);
}

yaml::ValueType<Elements> elements() {
    return yaml::list_of(yaml::ValueType<std::shared_ptr<const Element>>{
        "widgets", read_element, print_element, yaml::schema(R"({"$ref": "#/definitions/widget"})"),
        true});
}

void write_widget_schema(Json& json, std::span<const WidgetType> types) {
    std::vector<std::pair<std::string, yaml::Schema>> variants;
    for (const WidgetType& type : types) {
        variants.emplace_back(type.name, [&type](Json& variant) {
            Element element;
            const std::shared_ptr<Widget> widget = type.make();
            yaml::write_schema(variant, element_keys(element) + widget->keys());
            yaml::allow_placeholders(variant);
        });
    }
    yaml::write_variant_schema(json, "type", variants);
}

}  // namespace vitrine::ui
