#include "ui/text/text_block.h"
#include "ui/widgets/box_style.h"

namespace vitrine::ui {
namespace {

class ToggleWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("variable", variable_, variable_name(),
                       "The variable that the switch sets to `true` or `false`")
                       .required(),
                   key("text", text_, text_template(),
                       "The label at the left of the switch, which takes touches too"),
                   key("on_change", actions_, actions(),
                       "What happens after the variable has changed"),
                   key("accent", accent_, color(),
                       "The colour of the track while the switch is on"),
                   key("track", track_, color(), "The colour of the track while the switch is off"),
                   key("knob", knob_, color(), "The colour of the knob"),
               } +
               text_style_keys(style_);
    }

    [[nodiscard]] WidgetTraits traits() const override { return {.takes_input = true}; }

    // Under a finger, the knob stretches towards where it will go.
    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::string id = context.node_id();
        context.hit_areas.push_back({.id = id,
                                     .box = box,
                                     .actions = &actions_,
                                     .row = context.scope(),
                                     .toggles = variable_});
        const bool on = is_true(context.variable(variable_));

        const double height = std::min({style_.size * 1.5, box.height, box.width / 1.75});
        const Box track{box.right() - height * 1.75, box.y + (box.height - height) / 2,
                        height * 1.75, height};
        const double margin = height / 10;
        const double side = height - 2 * margin;
        const double width = side * (context.is_set(session_key::pressed(id)) ? 1.25 : 1);
        recorder.fill(track, on ? accent_ : track_, height / 2);
        recorder.fill(
            {on ? track.right() - margin - width : track.x + margin, track.y + margin, width, side},
            knob_, side / 2);
        draw_text(recorder, {box.x, box.y, std::max(track.x - box.x - height / 3, 0.0), box.height},
                  text_.text(context), style_);
    }

private:
    std::string variable_;
    Template text_;
    Actions actions_;
    Color accent_ = default_accent;
    Color track_{128, 128, 128, 110};
    Color knob_ = white;
    TextStyle style_{.size = 40, .valign = 0.5};
};

}  // namespace

extern const WidgetType toggle_widget =
    widget_type<ToggleWidget>("toggle", "A switch with a label.");

}  // namespace vitrine::ui
