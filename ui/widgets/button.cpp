#include "ui/text/text_block.h"
#include "ui/widgets/box_style.h"

namespace vitrine::ui {
namespace {

class ButtonWidget : public Container {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("text", text_, text_template(), "The button's label"),
                   key("on_press", actions_, actions(),
                       "What happens when a finger is lifted from the button")
                       .required(),
                   key("enabled", enabled_, expression(),
                       "While this does not hold, it is faint and does nothing"),
                   key("padding", padding_, padding(),
                       "The space around the label and the widgets"),
                   key("widgets", children, elements(),
                       "The widgets that are drawn over the button, such as an icon"),
               } +
               box_style_keys(box_style_) + text_style_keys(style_);
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override {
        ellipsis_is_wanted_ = node.find("ellipsis") != nullptr;
    }

    void arrange(const Box& box, LayoutContext& layout) const override {
        Container::arrange(padding_.inside(box), layout);
    }

    [[nodiscard]] WidgetTraits traits() const override { return {.takes_input = true}; }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::string id = context.node_id();
        const bool enabled = !enabled_ || enabled_->holds(context);
        context.hit_areas.push_back({.id = id,
                                     .box = box,
                                     .actions = enabled ? &actions_ : nullptr,
                                     .row = context.scope()});

        BoxStyle face = box_style_;
        TextStyle style = style_;
        face.background = faded(face.background, enabled ? 1 : 0.3);
        if (face.border) {
            face.border->color = faded(face.border->color, enabled ? 1 : 0.3);
        }
        style.color = faded(style.color, enabled ? 1 : 0.5);
        face.draw(recorder, box, enabled && context.is_set(session_key::pressed(id)));
        draw_text(recorder, padding_.inside(box), text_.text(context), style);
    }

    [[nodiscard]] std::string describe_cut_text(const Box& box,
                                                EvalContext& context) const override {
        const Box inner = padding_.inside(box);
        return TextBlock({text_.text(context)}, style_, inner.width, inner.height)
            .describe_cut(inner, ellipsis_is_wanted_);
    }

private:
    Template text_;
    Actions actions_;
    std::optional<Expression> enabled_;
    Padding padding_;
    BoxStyle box_style_{.background = default_accent};
    TextStyle style_{.size = 40, .weight = 600, .align = TextAlign::center, .valign = 0.5};
    bool ellipsis_is_wanted_ = false;  // the author has written that key
};

}  // namespace

extern const WidgetType button_widget =
    widget_type<ButtonWidget>("button", "Does something when it is pressed.");

}  // namespace vitrine::ui
