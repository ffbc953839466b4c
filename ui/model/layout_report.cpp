#include "ui/model/layout_report.h"

#include <algorithm>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

using Constants = std::map<std::string, yaml::NodePtr>;

yaml::NodePtr with_constants(const yaml::NodePtr& node, const Constants& constants) {
    if (const auto lone = constants.find(lone_placeholder(*node)); lone != constants.end()) {
        return lone->second;
    }
    auto copy = std::make_shared<yaml::Node>(*node);
    for (yaml::NodePtr& item : copy->items) {
        item = with_constants(item, constants);
    }
    std::string& text = copy->text;
    for (size_t open = text.find("{{"); open != std::string::npos;
         open = text.find("{{", open + 1)) {
        const size_t close = text.find("}}", open);
        const auto found =
            constants.find(std::string(trim(text.substr(open + 2, close - open - 2))));
        if (close != std::string::npos && found != constants.end() &&
            found->second->type == yaml::Node::Type::scalar) {
            text.replace(open, close + 2 - open, found->second->text);
            --open;
        }
    }
    return copy;
}

bool is_flat(const yaml::Node& node) {
    return node.type == yaml::Node::Type::scalar ||
           (node.type == yaml::Node::Type::list &&
            std::all_of(node.items.begin(), node.items.end(), [](const yaml::NodePtr& item) {
                return item->type == yaml::Node::Type::scalar;
            }));
}

}  // namespace

// The keys of a map inside the value come here in their turn.
yaml::NodePtr LayoutReport::value_to_read(const yaml::Entry& entry) {
    if (key_scope.bindings == nullptr || !is_flat(*entry.value) || !has_placeholder(*entry.value)) {
        return entry.value;
    }
    yaml::NodePtr value = with_constants(entry.value, key_scope.constants);
    const bool is_known = !has_placeholder(*value);
    key_scope.bindings->add(entry, value, *this);

    // An empty argument leaves the key at its default, as an empty cell does.
    return is_known && !is_blank(*value) ? value : nullptr;
}

}  // namespace vitrine::ui
