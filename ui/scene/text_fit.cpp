#include "ui/scene/text_fit.h"

#include <fmt/core.h>

#include <set>

#include "ui/scene/layer_node.h"

namespace vitrine::ui {
namespace {

Layer without_condition(Layer layer) {
    layer.when = {};
    if (layer.written) {
        layer.written = std::make_shared<const Layer>(without_condition(*layer.written));
    }
    return layer;
}

class CutTextSearch {
public:
    CutTextSearch(const SceneEnvironment& environment, Time now)
        : environment_(environment), now_(now) {}

    // A layer that turns pages is followed from turn to turn.
    void visit(const Layer& layer, const Scope& scope, const RowName& row) {
        constexpr int most_turns = 50;
        const Layer always = without_condition(layer);
        LayerNode node(always, "", row);
        node.set_scope(scope, ScopeChange::changed);

        Time time = now_;
        for (int turn = 0; turn < most_turns && time != never; ++turn) {
            EvalContext context(time, environment_);
            if (node.refresh(context)) {
                visit(node.groups());
            }
            time = context.dependencies().next_content_change();
        }
    }

    std::vector<Problem> warnings;

private:
    void visit(const std::vector<WidgetGroup>& groups) {
        for (const WidgetGroup& group : groups) {
            for (const WidgetNode* node : group.nodes) {
                visit(*node);
            }
            visit(group.fallback);
        }
    }

    // A widget that has given up its place has no box to be measured in.
    void visit(const WidgetNode& node) {
        const FileLocation& location = node.element().location;
        const std::string place = Problem{location, ""}.text();
        if (node.slot.box.width <= 0 || node.slot.box.height <= 0 || node.element().is_incomplete ||
            (!node.is_visible() && node.element().collapses()) || reported_.contains(place) ||
            !seen_.insert(node.revision()).second) {
            return;
        }
        EvalContext context(now_, environment_, node.scope());
        if (const std::string fault = node.widget().describe_cut_text(node.slot.box, context);
            !fault.empty()) {
            reported_.insert(place);
            warnings.push_back({location, fmt::format("warning: {}{}", fault, node.row().text())});
        }
    }

    const SceneEnvironment& environment_;
    Time now_;
    std::set<uint64_t> seen_;  // revisions of nodes
    std::set<std::string> reported_;
};

}  // namespace

std::vector<Problem> find_cut_texts(const Layout& layout, const SceneInputs& inputs, Time now) {
    SceneEnvironment environment = layout.environment();
    environment.inputs = inputs;
    CutTextSearch search(environment, now);
    for (const Page& page : layout.pages) {
        EvalContext context(now, environment);
        const std::vector<Scope> scopes = page.repetition.scopes(context);
        for (size_t index = 0; index < scopes.size(); ++index) {
            for (const Layer& layer : page.layers) {
                search.visit(layer, scopes[index], {nullptr, &page.repetition, index});
            }
        }
    }
    for (const Layer& layer : layout.layers) {
        search.visit(layer, {}, {});
    }
    return std::move(search.warnings);
}

}  // namespace vitrine::ui
