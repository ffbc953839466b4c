#include "ui/scene/layer_node.h"

#include <fmt/core.h>

namespace vitrine::ui {
namespace {

void add_children(const WidgetNode& parent, std::vector<WidgetGroup>& groups) {
    parent.for_each_child([&](WidgetNode& node) {
        if (dynamic_cast<const MovingWidget*>(&node.widget()) != nullptr) {
            std::vector<WidgetGroup> fallback(1);
            add_children(node, fallback);
            groups.push_back({{&node}, std::move(fallback)});
            groups.emplace_back();
        } else {
            WidgetGroup& group = groups.back();
            group.nodes.push_back(&node);
            group.changes_with_time = group.changes_with_time || node.changes_with_time();
            add_children(node, groups);
        }
    });
}

}  // namespace

LayerNode::LayerNode(const Layer& layer, const std::string& page_name, RowName row)
    : layer_(layer),
      name_prefix_(page_name.empty() ? "" : page_name + '/'),
      row_(row),
      root_(std::make_shared<Element>(root_element(layer.widgets)), name(), row, node_count_) {}

void LayerNode::set_scope(const Scope& scope, ScopeChange change) {
    scope_ = scope;
    pending_change_ = std::max(pending_change_, change);
    layer_.invalidate();
    tree_dependencies_ = {};
}

bool LayerNode::refresh(EvalContext& context) {
    layer_.refresh(scope_, row_, context);
    EvalContext condition = context.nested(scope_);
    const bool holds = layer().when.holds(condition);
    context.absorb(condition);
    if (!holds) {
        return false;
    }

    const Box all = to_box(whole(*layer().size));
    if (std::exchange(root_.slot.box, all) != all) {
        tree_dependencies_ = {};
    }
    context.refresh(tree_dependencies_, scope_, [&](EvalContext& inner) {
        root_.refresh(scope_, std::exchange(pending_change_, ScopeChange::none), true, inner);
        root_.lay_out(1, false, {}, inner);
        groups_.assign(1, {});
        add_children(root_, groups_);
    });
    return true;
}

}  // namespace vitrine::ui
