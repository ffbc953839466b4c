#include "ui/model/widget.h"

namespace vitrine::ui {
namespace {

class RootWidget : public Container {
public:
    yaml::Keys keys() override { return {}; }
};

}  // namespace

void Container::arrange(const Box& box, LayoutContext& layout) const {
    for (LayoutItem* child : layout.children) {
        const Element& element = child->element();
        if (element.width || element.height || element.grow) {
            layout.report.error(
                element.location,
                "width, height and grow apply inside a row or a column; here, use rect");
        }
        child->slot = {element.rect ? element.rect->within(box) : box};
    }
}

Element root_element(Elements children) {
    auto root = std::make_shared<RootWidget>();
    root->children = std::move(children);
    return {.widget = root};
}

}  // namespace vitrine::ui
