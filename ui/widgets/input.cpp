#include <glib.h>

#include "base/unicode.h"
#include "ui/text/text_block.h"
#include "ui/widgets/box_style.h"

namespace vitrine::ui {
namespace {

class InputWidget : public Widget {
public:
    yaml::Keys keys() override {
        yaml::Keys face = box_style_keys(box_style_);
        std::erase_if(face, [](const yaml::Key& one) { return one.name == "pressed"; });
        return yaml::Keys{
                   key("variable", field_.variable, variable_name(),
                       "The variable that holds what is typed")
                       .required(),
                   key("placeholder", placeholder_, text_template(),
                       "The text that is shown faintly while nothing is typed"),
                   key("max_length", field_.max_length, yaml::integer(1, 1000),
                       "The most characters that can be typed"),
                   key("digits", field_.digits_only, yaml::boolean(), "Takes only 0 to 9"),
                   key("secret", secret_, yaml::boolean(), "Shows a dot for each character"),
                   key("on_submit", field_.on_submit, actions(),
                       "What happens at Enter. By default the next input gets the focus"),
                   key("accent", accent_, color(),
                       "The colour of the border and the caret while the input has the focus"),
               } +
               face + text_style_keys(style_);
    }

    void check(const yaml::Node& /*node*/, yaml::Report& /*report*/) override {
        caret_.color = accent_;
    }

    [[nodiscard]] WidgetTraits traits() const override { return {.takes_input = true}; }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        context.hit_areas.push_back(
            {.id = context.node_id(), .box = box, .row = context.scope(), .field = &field_});
        const bool focused = context.is_set(session_key::focus(field_.variable));
        BoxStyle face = box_style_;
        face.border = focused ? Border{std::max(style_.size / 14, 1.0), accent_} : face.border;
        face.draw(recorder, box, false);

        const double margin = std::min(style_.size * 0.6, box.width / 4);
        const Box inner{box.x + margin, box.y, box.width - 2 * margin, box.height};
        std::string text = context.variable(field_.variable).text;
        if (text.empty()) {
            TextStyle faint = style_;
            faint.color = faded(faint.color, 0.45);
            draw_text(recorder, inner, placeholder_.text(context), faint);
            return;
        }
        if (secret_) {
            const int count = count_characters(std::exchange(text, {}));
            for (int dot = 0; dot < count; ++dot) {
                text += "\u2022";
            }
        }
        end_that_fits(text, focused, inner).draw(recorder, inner);
    }

private:
    // The caret is a part of the text, and so is at its end in any script. It does not blink, which
    // would keep a panel awake.
    [[nodiscard]] TextBlock end_that_fits(const std::string& text, bool caret,
                                          const Box& box) const {
        for (const char* start = text.c_str();;) {
            StyledText styled{start};
            styled.append(caret ? "|" : "", caret_);
            TextBlock block(styled, style_, box.width, std::nullopt);
            if (block.width() <= box.width || *start == '\0') {
                return block;
            }
            const auto excess =
                static_cast<glong>(count_characters(start) * (1 - box.width / block.width()));
            start = g_utf8_offset_to_pointer(start, std::max<glong>(excess, 1));
        }
    }

    TextField field_;
    Template placeholder_;
    bool secret_ = false;
    Color accent_ = default_accent;
    BoxStyle box_style_;
    TextStyle style_{.size = 44, .valign = 0.5, .wrap = false};
    SpanStyle caret_{.weight = 300};
};

}  // namespace

extern const WidgetType input_widget = widget_type<InputWidget>(
    "input", "A line of text, typed on a `keyboard` widget, a real keyboard or a scanner.");

}  // namespace vitrine::ui
