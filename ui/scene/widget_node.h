#pragma once

#include "base/owned.h"
#include "ui/model/widget.h"
#include "ui/scene/bound.h"
#include "ui/scene/enclosure.h"

namespace vitrine::ui {

// The most nodes that one layer may have, which nested `for_each` could otherwise multiply at will.
inline constexpr size_t max_layer_nodes = 20'000;

// How the scope that a node is given relates to the one that it had.
enum class ScopeChange {
    none,
    renewed,  // equal, but taken from a newer table, so that the old table can be freed
    changed,
};

// One instance of a widget: for one screen, and for one row of each `for_each` around it. It holds
// all that changes while the sign runs, and recomputes each part only when its inputs have changed.
class WidgetNode final : public LayoutItem, NonCopyable {
public:
    // `node_count` counts the nodes of the whole layer.
    WidgetNode(std::shared_ptr<const Element> element, std::string id, RowName row,
               size_t& node_count);
    ~WidgetNode() override;

    // The first pass. It evaluates bound keys and conditions, and makes a node for each row.
    // Returns whether the node's container must place its children again.
    bool refresh(const Scope& scope, ScopeChange change, bool parent_is_visible,
                 EvalContext& context);

    // The second pass, once `slot` is set. It gives a box to each node below this one.
    void lay_out(int64_t outer_pages, bool parent_changes, const Enclosure& outer,
                 EvalContext& context);

    [[nodiscard]] const Element& element() const override { return element_.current(); }
    [[nodiscard]] std::optional<double> natural_height(double width, EvalContext& context) override;

    [[nodiscard]] const Widget& widget() const { return *element().widget; }
    [[nodiscard]] const Scope& scope() const { return scope_; }
    [[nodiscard]] const Bindings::Values& bound_values() const { return element_.values(); }
    [[nodiscard]] NodeState& state() { return state_; }
    [[nodiscard]] const RowName& row() const { return row_; }
    [[nodiscard]] const Enclosure& enclosure() const { return enclosure_; }
    [[nodiscard]] bool is_visible() const { return is_visible_; }

    // Whether time alone will change its keys, its place or its visibility.
    [[nodiscard]] bool changes_with_time() const { return changes_with_time_; }

    // No other node ever has the same serial. The revision is renewed, from the same sequence,
    // whenever the node's keys, row, box, enclosure or visibility change.
    [[nodiscard]] uint64_t serial() const { return serial_; }
    [[nodiscard]] uint64_t revision() const { return revision_; }

    // Visits the children that are on the page that this container shows, hidden ones too.
    void for_each_child(const std::function<void(WidgetNode&)>& visit) const;

private:
    // The nodes that one child of the description stands for.
    struct Copies {
        std::shared_ptr<const Element> element;
        std::vector<std::unique_ptr<WidgetNode>> nodes;
        Dependencies rows;
    };

    bool refresh_visibility(bool parent_is_visible, EvalContext& context);
    bool refresh_copies(Copies& copies, ScopeChange change, EvalContext& context);
    [[nodiscard]] bool add_copy(Copies& copies, EvalContext& context);
    void adopt_children();
    void set_enclosure(const Enclosure& enclosure);
    [[nodiscard]] bool keeps_its_place() const { return holds_ || !element().collapses(); }
    void with_layout(int64_t outer_pages, EvalContext& context,
                     const std::function<void(LayoutContext&)>& use);

    std::shared_ptr<const Element> written_;
    Bound<Element> element_;
    RowName row_;
    Scope scope_;
    NodeState state_;
    size_t& node_count_;
    std::vector<Copies> children_;
    uint64_t serial_;
    uint64_t revision_;

    bool holds_ = true;  // its own `when`
    bool is_visible_ = false;
    bool changes_with_time_ = false;
    Dependencies condition_;

    double measured_width_ = -1;
    std::optional<double> measured_height_;
    Dependencies measurement_;

    Enclosure enclosure_;
    Box arranged_box_;
    int64_t arranged_outer_pages_ = 1;
    Dependencies arrangement_;
};

}  // namespace vitrine::ui
