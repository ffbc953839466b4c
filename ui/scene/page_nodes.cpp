#include "ui/scene/page_nodes.h"

#include <fmt/core.h>

namespace vitrine::ui {

PageNode::PageNode(const Page& page, size_t index)
    : page_(page), row_{nullptr, &page.repetition, index} {}

void PageNode::set_scope(const Scope& scope) {
    const ScopeChange change = scope == scope_ ? ScopeChange::renewed : ScopeChange::changed;
    scope_ = scope;
    page_.invalidate();
    for (const std::unique_ptr<LayerNode>& layer : layers_) {
        layer->set_scope(scope, change);
    }
}

void PageNode::refresh(EvalContext& context) {
    page_.refresh(scope_, row_, context);
    const bool is_numbered = written().repetition.rows && page().name == written().name;
    const std::string name =
        is_numbered ? fmt::format("{} {}", page().name, row_.index + 1) : page().name;
    if (std::exchange(name_, name) != name) {
        drop_layers();
    }
}

bool PageNode::may_play(EvalContext& context) const {
    EvalContext condition = context.nested(scope_);
    const bool holds = page().when.holds(condition);
    context.absorb(condition);
    return holds;
}

const std::vector<std::unique_ptr<LayerNode>>& PageNode::layers() {
    for (size_t index = layers_.size(); index < written().layers.size(); ++index) {
        layers_.push_back(std::make_unique<LayerNode>(written().layers[index], name_, row_));
        layers_.back()->set_scope(scope_, ScopeChange::changed);
    }
    return layers_;
}

std::span<PageNode* const> PageNodes::refresh(EvalContext& context) {
    context.refresh(dependencies_, {}, [&](EvalContext& inner) {
        all_.clear();
        for (size_t index = 0; index < copies_.size(); ++index) {
            refresh_rows(layout_.pages[index], copies_[index], inner);
            for (const std::unique_ptr<PageNode>& node : copies_[index].nodes) {
                node->refresh(inner);
                all_.push_back(node.get());
            }
        }
    });
    return all_;
}

void PageNodes::refresh_rows(const Page& page, Copies& copies, EvalContext& context) {
    context.refresh(copies.rows, {}, [&](EvalContext& inner) {
        const std::vector<Scope> scopes = page.repetition.scopes(inner);
        copies.nodes.resize(scopes.size());
        for (size_t index = 0; index < scopes.size(); ++index) {
            std::unique_ptr<PageNode>& node = copies.nodes[index];
            node = node ? std::move(node) : std::make_unique<PageNode>(page, index);
            node->set_scope(scopes[index]);
        }
    });
}

}  // namespace vitrine::ui
