#include "ui/loader/components.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/strings.h"
#include "base/yaml/document.h"
#include "ui/loader/widget_registry.h"

namespace vitrine::ui {
namespace {

using yaml::Entry;
using yaml::NodePtr;
using NodeType = yaml::Node::Type;

bool holds_a_map(const yaml::Node& node) {
    return node.type == NodeType::map ||
           std::any_of(node.items.begin(), node.items.end(),
                       [](const NodePtr& item) { return item->type != NodeType::scalar; });
}

void set_entry(yaml::Node& map, const Entry& entry) {
    std::erase_if(map.entries, [&](const Entry& other) { return other.key == entry.key; });
    map.entries.push_back(entry);
}

// The names of the keys that a widget of this type takes, or none if the type is unknown.
std::vector<std::string> key_names_of(const yaml::Node* type) {
    std::vector<std::string> names;
    for (const WidgetType& known : widget_types()) {
        if (type != nullptr && known.name == lowercase(type->text)) {
            Element element;
            const std::shared_ptr<Widget> widget = known.make();
            for (const yaml::Key& key : element_keys(element) + widget->keys()) {
                names.push_back(key.name);
            }
        }
    }
    return names;
}

class ComponentExpansion {
public:
    ComponentExpansion(const yaml::Node& components, yaml::Report& report) : report_(report) {
        if (components.type != NodeType::map) {
            yaml::reject(components, "components by name, such as { card: { widget: ... } }");
        }
        for (const Entry& entry : components.entries) {
            if (report.attempt([&] {
                    yaml::read_keys(*entry.value, component_keys(), "a component", report);
                })) {
                components_[entry.key] = entry.value.get();
            }
        }
    }

    // `is_widget` says that the node, or each of its items, is a widget.
    NodePtr expand(const NodePtr& node, bool is_widget, size_t depth) {
        count(depth, node->location);
        const yaml::Node* const type = is_widget ? node->find("type") : nullptr;
        if (type != nullptr && components_.contains(type->text)) {
            return expand(instantiate(*node, type->text), true, depth + 1);
        }
        if (type != nullptr) {
            check_spelling(*type);
        }
        if (node->items.empty() && node->entries.empty()) {
            return node;
        }
        auto copy = std::make_shared<yaml::Node>(*node);
        for (NodePtr& item : copy->items) {
            item = expand(item, is_widget, depth + 1);
        }
        for (Entry& entry : copy->entries) {
            entry.value =
                expand(entry.value, entry.key == "widgets" || entry.key == "fallback", depth + 1);
        }
        return copy;
    }

private:
    // The widgets' own reader could suggest only the built-in types.
    void check_spelling(const yaml::Node& type) const {
        std::vector<std::string> names;
        for (const WidgetType& known : widget_types()) {
            names.emplace_back(known.name);
        }
        for (const auto& [name, component] : components_) {
            names.push_back(name);
        }
        const std::optional<std::string> similar = closest(type.text, names);
        if (similar && components_.contains(*similar) && key_names_of(&type).empty()) {
            throw BadInput(type.location, fmt::format("{} is not known; did you mean {}?",
                                                      quote(type.text), quote(*similar)));
        }
    }

    void count(size_t depth, const FileLocation& location) {
        if (depth > yaml::max_depth) {
            throw BadInput(location,
                           "nested more than 64 levels deep; does a component use itself?");
        }
        if (++nodes_made_ > yaml::max_nodes) {
            throw BadInput(location,
                           "the layout has more than 200,000 nodes once components are expanded");
        }
    }

    // A key of the use that is not a parameter overrides that key of the component's widget.
    NodePtr instantiate(const yaml::Node& use, const std::string& name) {
        static const yaml::Node no_parameters;
        const yaml::Node& component = *components_.at(name);
        const yaml::Node* const declared = component.find("parameters");
        const yaml::Node& parameters = declared != nullptr ? *declared : no_parameters;

        const yaml::Node arguments = arguments_of(use, name, parameters);
        auto widget = std::make_shared<yaml::Node>(*fill_in(*component.find("widget"), arguments));
        widget->location = use.location;
        for (const Entry& entry : use.entries) {
            if (entry.key != "type" && entry.key != "with" && !parameters.find(entry.key)) {
                check_key(entry, *widget, name, parameters);
                set_entry(*widget, entry);
            }
        }

        auto values = std::make_shared<yaml::Node>(arguments);
        std::erase_if(values->entries, [](const Entry& one) { return holds_a_map(*one.value); });
        auto sets = std::make_shared<yaml::Node>(yaml::Node{NodeType::list, use.location});
        for (const yaml::Node* set :
             {use.find("with"), &std::as_const(*values), widget->find("with")}) {
            if (set != nullptr && set->type == NodeType::list) {
                sets->items.insert(sets->items.end(), set->items.begin(), set->items.end());
            } else if (set != nullptr && !is_blank(*set)) {
                sets->items.push_back(std::make_shared<yaml::Node>(*set));
            }
        }
        set_entry(*widget, {"with", use.location, sets});
        return widget;
    }

    yaml::Node arguments_of(const yaml::Node& use, const std::string& name,
                            const yaml::Node& parameters) {
        yaml::Node arguments{NodeType::map, use.location};
        for (Entry parameter : parameters.entries) {
            for (const Entry& given : use.entries) {
                parameter = given.key == parameter.key ? given : parameter;
            }
            if (parameter.value->type == NodeType::null) {
                report_.error(use.location, fmt::format("the component {} needs a value for {}",
                                                        quote(name), quote(parameter.key)));
                parameter.value =
                    std::make_shared<yaml::Node>(yaml::Node{NodeType::scalar, use.location});
            }
            arguments.entries.push_back(parameter);
        }
        return arguments;
    }

    // The widget would report an unknown key too, but without a word of the parameters.
    static void check_key(const Entry& entry, const yaml::Node& widget, const std::string& name,
                          const yaml::Node& parameters) {
        std::vector<std::string> names = key_names_of(widget.find("type"));
        if (names.empty() || entry.key.starts_with("x-") ||
            std::count(names.begin(), names.end(), entry.key) > 0) {
            return;
        }
        for (const Entry& parameter : parameters.entries) {
            names.insert(names.begin(), parameter.key);
        }
        throw BadInput(entry.location,
                       fmt::format("unknown key {} in the component {}; {}", quote(entry.key),
                                   quote(name), suggest(entry.key, names)));
    }

    // Widgets and actions are not values that an expression could yield, so an argument that holds
    // them is put in the place of its placeholder at once.
    NodePtr fill_in(const yaml::Node& node, const yaml::Node& arguments) {
        count(0, node.location);
        const yaml::Node* const argument = arguments.find(lone_placeholder(node));
        if (argument != nullptr && (holds_a_map(*argument) || (argument->type == NodeType::list &&
                                                               argument->items.empty()))) {
            return std::make_shared<yaml::Node>(*argument);
        }
        auto copy = std::make_shared<yaml::Node>(node);
        for (NodePtr& item : copy->items) {
            item = fill_in(*item, arguments);
        }
        for (Entry& entry : copy->entries) {
            entry.value = entry.key == "for_each" ? entry.value : fill_in(*entry.value, arguments);
        }
        return copy;
    }

    yaml::Report& report_;
    std::map<std::string, const yaml::Node*> components_;
    size_t nodes_made_ = 0;
};

void read_parameter_list(const yaml::Node& node, yaml::Report& /*report*/) {
    if (node.type != NodeType::map) {
        yaml::reject(node, "names with their defaults, such as { title: , tint: navy }");
    }
    for (const Entry& entry : node.entries) {
        if (entry.key == "type" || entry.key == "for_each" || entry.key == "as" ||
            entry.key == "with") {
            throw BadInput(entry.location,
                           fmt::format("a parameter cannot be called {}", quote(entry.key)));
        }
    }
}

void read_component_widget(const yaml::Node& node, yaml::Report& /*report*/) {
    if (node.type != NodeType::map) {
        yaml::reject(node, "one widget, such as { type: box, widgets: [...] }");
    }
    if (node.find("for_each") != nullptr) {
        throw BadInput(yaml::location_of(node, "for_each"),
                       "a component is one widget; put what repeats inside a row, a column or a "
                       "grid, or repeat the component where it is used");
    }
}

}  // namespace

NodePtr expand_components(const NodePtr& root, yaml::Report& report) {
    const yaml::Node* const components = root->find("components");
    if (components == nullptr) {
        return root;
    }
    ComponentExpansion expansion(*components, report);
    auto copy = std::make_shared<yaml::Node>(*root);
    std::erase_if(copy->entries, [](const Entry& entry) { return entry.key == "components"; });
    for (Entry& entry : copy->entries) {
        if (entry.key == "layers" || entry.key == "pages") {
            entry.value = expansion.expand(entry.value, false, 1);
        }
    }
    return copy;
}

yaml::Keys component_keys() {
    const auto no_print = [](yaml::Json&) {};
    return {
        yaml::Key{"parameters", "map",
                  "The names that the widget may use in `{{ }}`, each with its default. One "
                  "without a default must be given",
                  read_parameter_list, no_print, yaml::map_schema({})},
        yaml::Key{"widget", "widget", "The widget that each use of the component stands for",
                  read_component_widget, no_print,
                  yaml::schema(R"({"$ref": "#/definitions/widget"})")}
            .required(),
    };
}

}  // namespace vitrine::ui
