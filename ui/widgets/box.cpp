#include "ui/paint/shadow.h"
#include "ui/widgets/box_style.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_gradient_colors = 16;

yaml::Keys gradient_keys(Gradient& gradient) {
    return {
        key("colors", gradient.colors, yaml::list_of(color()), "Evenly spaced").required(),
        key("angle", gradient.angle, yaml::number(-360, 360), "0 runs upward, 90 to the right"),
    };
}

// A bare list of colours runs downward.
yaml::ValueType<Gradient> gradient() {
    yaml::ValueType<Gradient> kind =
        yaml::record("list of colours, or { colors, angle }", "a gradient", gradient_keys);
    kind.read = [read_map = kind.read](const yaml::Node& node, yaml::Report& report) {
        Gradient value;
        const bool well_formed = report.attempt([&] {
            value = node.type == yaml::Node::Type::map
                        ? read_map(node, report)
                        : Gradient{yaml::list_of(color()).read(node, report)};
        });
        if (well_formed &&
            (value.colors.size() < 2 || value.colors.size() > most_gradient_colors)) {
            throw BadInput(node.location, "expected 2 to 16 colours");
        }
        return value;
    };
    kind.schema = yaml::either_schema(yaml::list_schema(color().schema), kind.schema);
    return kind;
}

class BoxWidget : public Container {
public:
    yaml::Keys keys() override {
        return {
            key("color", color_, color(), "Fills the box"),
            key("gradient", gradient_, gradient(),
                "Fills it, over `color`. A list runs downward; an angle of 0 runs upward, 90 to "
                "the right"),
            key("radius", radius_, length(),
                "The radius of the corners. A percentage is of the shorter side"),
            key("border", border_, border(), "A line just inside the edge"),
            shadow_key(shadow_),
            key("clip", clips_, yaml::boolean(),
                "Cuts its widgets off at its edge, inside its border and its round corners"),
            key("padding", padding_, padding(), "The space between its edge and its widgets"),
            key("widgets", children, elements(),
                "The widgets that are drawn over the box, each placed by its `rect`"),
        };
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& layout) const override {
        const Box inner = padding_.inside({0, 0, width, 0});
        const std::optional<double> content =
            layout.children.size() == 1
                ? layout.children.front()->natural_height(inner.width, layout.inputs)
                : std::nullopt;
        return content ? std::optional(*content + padding_.sides[0].of(0) + padding_.sides[2].of(0))
                       : content;
    }

    void arrange(const Box& box, LayoutContext& layout) const override {
        Container::arrange(padding_.inside(box), layout);
    }

    [[nodiscard]] std::optional<RoundedBox> clip(const Box& box) const override {
        if (!clips_) {
            return std::nullopt;
        }
        const Length edge{border_ ? border_->width : 0};
        return RoundedBox{Padding{{edge, edge, edge, edge}}.inside(box),
                          std::max(radius_.of(std::min(box.width, box.height)) - edge.value, 0.0)};
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& /*context*/) const override {
        if (shadow_) {
            draw_box_shadow(recorder, box, radius_.of(std::min(box.width, box.height)), *shadow_);
        }
        draw_bordered(recorder, box, radius_, border_, [&](const Box& filled, double radius) {
            recorder.fill(filled, color_, radius);
            if (gradient_) {
                recorder.fill(filled, *gradient_, radius);
            }
        });
    }

private:
    Color color_;
    std::optional<Gradient> gradient_;
    Length radius_;
    std::optional<Border> border_;
    std::optional<Shadow> shadow_;
    bool clips_ = false;
    Padding padding_;
};

}  // namespace

extern const WidgetType box_widget =
    widget_type<BoxWidget>("box", "A rectangle, which can hold other widgets as a card does.");

}  // namespace vitrine::ui
