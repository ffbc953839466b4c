#pragma once

#include "ui/model/layout.h"
#include "ui/scene/layer_node.h"

namespace vitrine::ui {

// One instance of a page. It has nodes for its layers only while it is on screen.
class PageNode : NonCopyable {
public:
    PageNode(const Page& page, size_t index);

    void set_scope(const Scope& scope);
    void refresh(EvalContext& context);

    [[nodiscard]] const Page& written() const { return page_.written(); }
    [[nodiscard]] const Page& page() const { return page_.current(); }  // without its layers
    [[nodiscard]] bool may_play(EvalContext& context) const;

    // A repeated page whose name is not bound gets the number of its row: "news 3".
    [[nodiscard]] const std::string& name() const { return name_; }

    [[nodiscard]] const std::vector<std::unique_ptr<LayerNode>>& layers();
    void drop_layers() { layers_.clear(); }

private:
    Bound<Page> page_;
    RowName row_;
    Scope scope_;
    std::string name_;
    std::vector<std::unique_ptr<LayerNode>> layers_;
};

// The instances of a layout's pages: one for each page, or for each row of its `for_each`.
class PageNodes {
public:
    explicit PageNodes(const Layout& layout) : layout_(layout), copies_(layout.pages.size()) {}

    // The result is valid until the next call.
    [[nodiscard]] std::span<PageNode* const> refresh(EvalContext& context);

private:
    struct Copies {
        std::vector<std::unique_ptr<PageNode>> nodes;
        Dependencies rows;
    };

    static void refresh_rows(const Page& page, Copies& copies, EvalContext& context);

    const Layout& layout_;
    std::vector<Copies> copies_;
    std::vector<PageNode*> all_;
    Dependencies dependencies_;
};

}  // namespace vitrine::ui
