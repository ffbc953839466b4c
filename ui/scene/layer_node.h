#pragma once

#include "ui/model/layer.h"
#include "ui/scene/widget_node.h"

namespace vitrine::ui {

// Widgets that share an image, or one that moves. In a list of groups, the two kinds alternate, so
// the still ones have even indices and may be empty.
struct WidgetGroup {
    std::vector<WidgetNode*> nodes;     // bottom first
    std::vector<WidgetGroup> fallback;  // only a widget that moves has one
    bool changes_with_time = false;
};

// One instance of a layout's layer, with the tree of its widgets.
class LayerNode : NonCopyable {
public:
    // `page_name` is empty for a layer that is on no page.
    LayerNode(const Layer& layer, const std::string& page_name, RowName row);

    void set_scope(const Scope& scope, ScopeChange change);

    // Brings the layer up to date, and returns whether it is shown. If not, its widgets are left as
    // they were.
    [[nodiscard]] bool refresh(EvalContext& context);

    [[nodiscard]] const Layer& layer() const { return layer_.current(); }
    [[nodiscard]] std::string name() const { return name_prefix_ + layer().name; }
    [[nodiscard]] const std::vector<WidgetGroup>& groups() const { return groups_; }

private:
    Bound<Layer> layer_;
    std::string name_prefix_;
    RowName row_;
    Scope scope_;
    ScopeChange pending_change_ = ScopeChange::changed;

    size_t node_count_ = 0;
    WidgetNode root_;
    Dependencies tree_dependencies_;
    std::vector<WidgetGroup> groups_;
};

}  // namespace vitrine::ui
