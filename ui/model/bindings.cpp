#include "ui/model/bindings.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "base/unicode.h"
#include "ui/model/layout_report.h"

namespace vitrine::ui {
namespace {

// No key has a use for a longer list or text, and a message would quote it.
constexpr size_t most_bound_items = 100;
constexpr size_t most_bound_bytes = 4096;

// A path such as "photos/{{ photo }}" is as empty as its placeholders.
Value value_or_nothing(const Template& text, EvalContext& context) {
    if (text.parts.size() == 2 && text.typed.starts_with("{{")) {
        return text.value(context, context.scope());
    }
    std::string joined;
    bool is_empty = text.parts.size() > 1;
    for (size_t index = 0; index < text.parts.size(); ++index) {
        const std::string part = text.parts[index].value(context, context.scope()).text;
        is_empty = is_empty && (index % 2 == 0 || trim(part).empty());
        joined += part;
    }
    return is_empty ? Value() : Value::of_text(std::move(joined));
}

void print_node(yaml::Json& json, const yaml::Node& node) {
    if (node.type == yaml::Node::Type::scalar) {
        yaml::print_text(json, node.text);
    } else if (node.type == yaml::Node::Type::list) {
        yaml::start_list(json);
    }
    for (const yaml::NodePtr& item : node.items) {
        print_node(yaml::append_to(json), *item);
    }
    for (const yaml::Entry& entry : node.entries) {
        print_node(yaml::member_of(json, entry.key), *entry.value);
    }
}

}  // namespace

bool has_placeholder(const yaml::Node& node) {
    return node.text.find("}}", node.text.find("{{")) != std::string::npos ||
           std::any_of(node.items.begin(), node.items.end(),
                       [](const yaml::NodePtr& item) { return has_placeholder(*item); }) ||
           std::any_of(node.entries.begin(), node.entries.end(),
                       [](const yaml::Entry& entry) { return has_placeholder(*entry.value); });
}

bool is_blank(const yaml::Node& node) {
    return node.items.empty() && node.entries.empty() && trim(node.text).empty();
}

std::string lone_placeholder(const yaml::Node& node) {
    const std::string_view text = trim(node.text);
    if (!text.starts_with("{{") || !text.ends_with("}}")) {
        return "";
    }
    const std::string_view name = trim(text.substr(2, text.size() - 4));
    return std::all_of(name.begin(), name.end(), is_word_letter) ? std::string(name) : "";
}

Bindings Bindings::read(const yaml::Node& map, const yaml::Keys& keys, std::string_view what,
                        yaml::Report& report) {
    if (map.type != yaml::Node::Type::map) {
        yaml::read_keys(map, keys, what, report);  // which throws
    }
    LayoutReport& layout = LayoutReport::of(report);
    Bindings bindings;
    bindings.map_ = std::make_shared<yaml::Node>(map);
    bindings.data_policy_ = layout.data_policy;

    Bindings* const outer = std::exchange(layout.key_scope.bindings, &bindings);
    yaml::read_keys(*bindings.map_, keys, what, report);
    layout.key_scope.bindings = outer;

    for (const yaml::Entry& entry : bindings.map_->entries) {
        if (bindings.placeholders_ && bindings.is_bound(entry)) {
            bindings.bound_keys_.push_back(&entry);
        }
    }
    bindings.report_file_patterns(keys, layout);
    return bindings.empty() ? Bindings() : bindings;
}

void Bindings::report_file_patterns(const yaml::Keys& keys, LayoutReport& report) const {
    for (size_t index = 0; placeholders_ && index < placeholders_->size(); ++index) {
        const Placeholder& one = (*placeholders_)[index];
        const auto key = std::ranges::find(keys, one.entry->key, &yaml::Key::name);
        const bool is_address = key != keys.end() && key->kind == "address";
        if (!one.templates.empty() && key != keys.end() &&
            (is_address || key->kind.starts_with("path"))) {
            report.file_patterns.push_back(
                {std::filesystem::path(*one.value->location.file).parent_path(), one.value->text,
                 is_address});
        }
    }
}

void Bindings::add(const yaml::Entry& entry, const yaml::NodePtr& value, yaml::Report& report) {
    Placeholder placeholder{&entry, value};
    if (has_placeholder(*value)) {
        for (const yaml::NodePtr& text : value->items.empty() ? std::vector{value} : value->items) {
            placeholder.templates.push_back(text_template().read(*text, report));
        }
    }
    if (!placeholders_) {
        placeholders_ = std::make_shared<std::vector<Placeholder>>();
    } else {
        const Placeholder& last = placeholders_->back();
        placeholder.first_value = last.first_value + last.templates.size();
    }
    placeholders_->push_back(std::move(placeholder));
}

bool Bindings::has(std::string_view key) const {
    return std::any_of(bound_keys_.begin(), bound_keys_.end(),
                       [&](const yaml::Entry* entry) { return entry->key == key; });
}

Bindings::Values Bindings::evaluate(EvalContext& context) const {
    Values values;
    for (size_t index = 0; placeholders_ && index < placeholders_->size(); ++index) {
        for (const Template& text : (*placeholders_)[index].templates) {
            values.push_back(value_or_nothing(text, context));
        }
    }
    return values;
}

bool Bindings::apply(const Values& values, const yaml::Keys& keys, yaml::Report& report) const {
    bool is_complete = true;
    for (const yaml::Entry* entry : bound_keys_) {
        const auto key = std::find_if(keys.begin(), keys.end(),
                                      [&](const yaml::Key& one) { return one.name == entry->key; });
        const yaml::NodePtr value = filled_in(*entry, values);
        const bool has_value = value && yaml::read_value(*value, *key, report);

        // By default a widget fills its parent, where it would hide what other rows show.
        is_complete = is_complete && (has_value || !(key->is_required || key->name == "rect"));
    }
    return is_complete;
}

void Bindings::print(yaml::Json& json) const {
    for (const yaml::Entry* entry : bound_keys_) {
        yaml::Json& member = yaml::member_of(json, entry->key);
        yaml::clear(member);
        print_node(member, *entry->value);
    }
}

bool Bindings::is_bound(const yaml::Entry& entry) const {
    const std::function<bool(const yaml::Node&)> holds_one = [&](const yaml::Node& node) {
        return std::any_of(node.items.begin(), node.items.end(),
                           [&](const yaml::NodePtr& item) { return holds_one(*item); }) ||
               std::any_of(node.entries.begin(), node.entries.end(),
                           [&](const yaml::Entry& inner) { return is_bound(inner); });
    };
    return std::any_of(placeholders_->begin(), placeholders_->end(),
                       [&](const Placeholder& one) {
                           return one.entry == &entry && !one.templates.empty();
                       }) ||
           holds_one(*entry.value);
}

// Returns null for a value that is empty.
yaml::NodePtr Bindings::filled_in(const yaml::Entry& entry, const Values& values) const {
    const auto found = std::find_if(placeholders_->begin(), placeholders_->end(),
                                    [&](const Placeholder& one) { return one.entry == &entry; });
    if (found == placeholders_->end()) {
        return filled_in(*entry.value, values);
    }
    yaml::NodePtr value = found->value;
    if (!found->templates.empty() && value->items.empty()) {
        value = node_of(values[found->first_value], value->location);
    } else if (!found->templates.empty()) {
        auto list = std::make_shared<yaml::Node>(*value);
        for (size_t index = 0; index < list->items.size(); ++index) {
            list->items[index] =
                node_of(values[found->first_value + index], list->items[index]->location);
        }
        value = list;
    }
    return is_blank(*value) ? nullptr : value;
}

yaml::NodePtr Bindings::filled_in(const yaml::Node& node, const Values& values) const {
    auto copy = std::make_shared<yaml::Node>(node);
    for (yaml::NodePtr& item : copy->items) {
        item = filled_in(*item, values);
    }
    copy->entries.clear();
    for (const yaml::Entry& entry : node.entries) {
        if (const yaml::NodePtr value = filled_in(entry, values)) {
            copy->entries.push_back({entry.key, entry.location, value});
        }
    }
    return copy;
}

// Data never becomes a map, so it cannot add keys, and with them placeholders of its own.
yaml::NodePtr Bindings::node_of(const Value& value, const FileLocation& location) const {
    auto node = std::make_shared<yaml::Node>();
    node->location = location;
    node->location.access_policy = data_policy_;
    node->is_from_data = true;
    if (value.type == Value::Type::list) {
        node->type = yaml::Node::Type::list;
        for (size_t index = 0; index < std::min(value.size(), most_bound_items); ++index) {
            node->items.push_back(node_of(value.item(index), location));
        }
        return node;
    }
    const bool has_comma = value.number && value.text.find(',') != std::string::npos;
    node->type = yaml::Node::Type::scalar;
    node->text = has_comma
                     ? fmt::format("{}{}", *value.number, value.text.ends_with('%') ? "%" : "")
                     : std::string(trim(value.text));
    node->text.resize(valid_utf8_length(std::string_view(node->text).substr(0, most_bound_bytes)));
    return node;
}

}  // namespace vitrine::ui
