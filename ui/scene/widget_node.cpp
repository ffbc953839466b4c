#include "ui/scene/widget_node.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

namespace vitrine::ui {
namespace {

uint64_t next_revision() {
    static std::atomic<uint64_t> last = 0;
    return ++last;
}

}  // namespace

WidgetNode::WidgetNode(std::shared_ptr<const Element> element, std::string id, RowName row,
                       size_t& node_count)
    : written_(std::move(element)),
      element_(*written_),
      row_(row),
      state_(std::move(id)),
      node_count_(node_count),
      serial_(next_revision()),
      revision_(serial_) {
    ++node_count_;
}

WidgetNode::~WidgetNode() {
    --node_count_;
}

bool WidgetNode::refresh(const Scope& scope, ScopeChange change, bool parent_is_visible,
                         EvalContext& context) {
    if (change != ScopeChange::none) {
        scope_ = scope;
    }
    bool changed = change == ScopeChange::changed;
    if (changed) {
        element_.invalidate();
    }
    changed = element_.refresh(scope_, row_, context) || changed;
    if (changed) {
        revision_ = next_revision();
        state_.reset();
        condition_ = {};
        adopt_children();
    }

    changed = refresh_visibility(parent_is_visible, context) || changed;
    for (Copies& copies : children_) {
        changed = refresh_copies(copies, change, context) || changed;
    }
    if (changed) {
        measurement_ = arrangement_ = {};
    }
    return changed;
}

// Inside a hidden container a condition is not evaluated, so it does not wake the sign, unless the
// container's height depends on it. Returns whether the node has given up or regained its place.
bool WidgetNode::refresh_visibility(bool parent_is_visible, EvalContext& context) {
    const bool kept_its_place = keeps_its_place();
    const When& when = element().when;
    if (when.conditions.empty()) {
        holds_ = true;
    } else if (parent_is_visible || element().collapses()) {
        context.refresh(condition_, scope_,
                        [&](EvalContext& inner) { holds_ = when.holds(inner); });
    }
    const bool is_visible = parent_is_visible && holds_ && !element().is_incomplete;
    if (std::exchange(is_visible_, is_visible) != is_visible) {
        revision_ = next_revision();
    }
    return kept_its_place != keeps_its_place();
}

// A bound copy shares its children with the original, unless its widget makes them from its keys.
void WidgetNode::adopt_children() {
    const auto* const container = dynamic_cast<const Container*>(&widget());
    children_.resize(container != nullptr ? container->children.size() : 0);
    for (size_t index = 0; index < children_.size(); ++index) {
        if (children_[index].element != container->children[index]) {
            children_[index] = {container->children[index]};
        }
    }
}

// A copy is identified by its position, and is left alone if the row at that position is equal to
// the one before.
bool WidgetNode::refresh_copies(Copies& copies, ScopeChange change, EvalContext& context) {
    const Repetition& repetition = copies.element->repetition;
    std::vector<std::unique_ptr<WidgetNode>>& nodes = copies.nodes;
    if (repetition.empty()) {
        if (nodes.empty()) {
            std::ignore = add_copy(copies, context);
            change = ScopeChange::changed;
        }
        return nodes.front()->refresh(scope_, change, is_visible_, context);
    }

    std::optional<std::vector<Scope>> scopes;
    if (change != ScopeChange::none) {
        copies.rows = {};
    }
    context.refresh(copies.rows, scope_,
                    [&](EvalContext& inner) { scopes = repetition.scopes(inner); });
    const size_t count = scopes ? scopes->size() : nodes.size();
    bool changed = count != nodes.size();
    nodes.resize(std::min(count, nodes.size()));

    for (size_t index = 0; index < count; ++index) {
        const bool is_new = index == nodes.size();
        if (is_new && !add_copy(copies, context)) {
            break;
        }
        WidgetNode& node = *nodes[index];
        const Scope& scope = scopes ? (*scopes)[index] : node.scope_;
        ScopeChange own = scopes ? ScopeChange::renewed : ScopeChange::none;
        if (is_new || change == ScopeChange::changed || scope != node.scope_) {
            own = ScopeChange::changed;
        }
        changed = node.refresh(scope, own, is_visible_, context) || changed;
    }
    return changed;
}

bool WidgetNode::add_copy(Copies& copies, EvalContext& context) {
    const Element& element = *copies.element;
    const size_t index = copies.nodes.size();
    std::string id = fmt::format("{}/{}", state_.id(), &copies - children_.data());
    if (element.is_repeated()) {
        if (node_count_ >= max_layer_nodes) {
            context.note_in_full(
                {element.repetition.rows->location,
                 fmt::format("warning: for_each leaves rows out, since a layer may have at "
                             "most {} widgets",
                             max_layer_nodes)});
            return false;
        }
        id += fmt::format(".{}", index);
    }
    copies.nodes.push_back(std::make_unique<WidgetNode>(
        copies.element, std::move(id), RowName{&row_, &element.repetition, index}, node_count_));
    return true;
}

void WidgetNode::set_enclosure(const Enclosure& enclosure) {
    if (enclosure_ != enclosure) {
        enclosure_ = enclosure;
        revision_ = next_revision();
    }
}

void WidgetNode::lay_out(int64_t outer_pages, bool parent_changes, const Enclosure& outer,
                         EvalContext& context) {
    const double opacity = element().opacity;
    opacity < 1 ? set_enclosure(outer.faded(serial_, opacity)) : set_enclosure(outer);
    if (std::exchange(arranged_box_, slot.box) != slot.box) {
        revision_ = next_revision();
        arrangement_ = {};
    }
    if (std::exchange(arranged_outer_pages_, outer_pages) != outer_pages) {
        arrangement_ = {};
    }
    changes_with_time_ =
        parent_changes || element_.next_change() != never || condition_.next_change() != never;
    if (children_.empty()) {
        return;
    }

    // Only a container has children.
    const auto& container = static_cast<const Container&>(widget());
    context.refresh(arrangement_, scope_, [&](EvalContext& inner) {
        with_layout(outer_pages, inner,
                    [&](LayoutContext& layout) { container.arrange(slot.box, layout); });
    });
    const std::optional<RoundedBox> clip = container.clip(slot.box);
    const Enclosure inside = clip ? enclosure_.clipped(serial_, *clip) : enclosure_;
    for (const Copies& copies : children_) {
        const bool changes = changes_with_time_ || arrangement_.next_change() != never ||
                             copies.rows.next_change() != never;
        for (const std::unique_ptr<WidgetNode>& child : copies.nodes) {
            if (child->slot.is_on_page) {
                child->lay_out(outer_pages * child->slot.page_count, changes, inside, context);
            }
        }
    }
}

std::optional<double> WidgetNode::natural_height(double width, EvalContext& context) {
    if (std::exchange(measured_width_, width) != width) {
        measurement_ = {};
    }
    context.refresh(measurement_, scope_, [&](EvalContext& inner) {
        with_layout(1, inner, [&](LayoutContext& layout) {
            measured_height_ = widget().natural_height(width, layout);
        });
    });
    return measured_height_;
}

// Loading has given the warnings already. An error here can only come from a bound key.
void WidgetNode::with_layout(int64_t outer_pages, EvalContext& context,
                             const std::function<void(LayoutContext&)>& use) {
    std::vector<LayoutItem*> items;
    for (const Copies& copies : children_) {
        for (const std::unique_ptr<WidgetNode>& child : copies.nodes) {
            if (child->keeps_its_place()) {
                items.push_back(child.get());
            }
        }
    }
    yaml::Report report;
    LayoutContext layout{context, items, report, false, outer_pages};
    use(layout);
    report.warnings.clear();
    note_bad_values(report, row_, context);
}

void WidgetNode::for_each_child(const std::function<void(WidgetNode&)>& visit) const {
    for (const Copies& copies : children_) {
        for (const std::unique_ptr<WidgetNode>& child : copies.nodes) {
            if (child->slot.is_on_page) {
                visit(*child);
            }
        }
    }
}

}  // namespace vitrine::ui
