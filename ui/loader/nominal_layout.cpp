#include "ui/loader/nominal_layout.h"

#include <fmt/core.h>

#include "ui/model/widget.h"

namespace vitrine::ui {
namespace {

class NominalItem : public LayoutItem {
public:
    NominalItem(const Element& written, yaml::Report& report)
        : written_(written), element_(written), report_(report) {
        if (written.bindings.has("width")) {
            element_.width.emplace();
        }
        if (written.bindings.has("height")) {
            element_.height.emplace();
        }
        if (const Container* const holder = container()) {
            for (const std::shared_ptr<const Element>& child : holder->children) {
                owned_.push_back(std::make_unique<NominalItem>(*child, report));
                children_.push_back(owned_.back().get());
            }
        }
    }

    [[nodiscard]] const Element& element() const override { return element_; }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       EvalContext& context) override {
        LayoutContext layout{context, children_, report_, true};
        return element_.widget->natural_height(width, layout);
    }

    // Returns copies of the children that know their nominal boxes.
    [[nodiscard]] Elements placed_children(EvalContext& context) {
        LayoutContext layout{context, children_, report_, true};
        container()->arrange(slot.box, layout);
        Elements placed;
        for (const std::unique_ptr<NominalItem>& child : owned_) {
            placed.push_back(child->placed(context));
        }
        return placed;
    }

private:
    [[nodiscard]] const Container* container() const {
        return dynamic_cast<const Container*>(element_.widget.get());
    }

    [[nodiscard]] std::shared_ptr<const Element> placed(EvalContext& context) {
        auto copy = std::make_shared<Element>(written_);
        copy->nominal_box = slot.box;
        if (!children_.empty() && copy->type != nullptr) {
            const std::shared_ptr<Widget> widget = copy->type->copy(*copy->widget);
            dynamic_cast<Container&>(*widget).children = placed_children(context);
            copy->widget = widget;
        }
        return copy;
    }

    const Element& written_;
    Element element_;
    yaml::Report& report_;
    std::vector<std::unique_ptr<NominalItem>> owned_;
    std::vector<LayoutItem*> children_;
};

}  // namespace

void lay_out_nominally(Layer& layer, yaml::Report& report) {
    const SceneEnvironment no_data;
    EvalContext context(Time(), no_data);
    const Element root = root_element(layer.widgets);
    NominalItem item(root, report);
    item.slot.box = to_box(whole(*layer.size));
    layer.widgets = item.placed_children(context);

    for (const std::shared_ptr<const Element>& element : layer.widgets) {
        if (intersect(round_outward(element->nominal_box), whole(*layer.size)).empty() &&
            !layer.bindings.has("size") && !layer.bindings.has("dst")) {
            report.warn(element->location,
                        fmt::format("this widget is outside its layer, which is {}",
                                    to_string(*layer.size)));
        }
    }
}

}  // namespace vitrine::ui
