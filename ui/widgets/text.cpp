#include <fmt/core.h>

#include "base/unicode.h"
#include "ui/text/text_block.h"
#include "ui/widgets/widget.h"

namespace vitrine::ui {
namespace {

class TextWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{key("text", text_, yaml::text(), "Shown as written, never read as markup")
                              .required()} +
               text_style_keys(style_);
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override {
        if (count_characters(text_) > max_block_characters) {
            text_.clear();
            throw BadInput(
                yaml::place_of(node, "text"),
                fmt::format("this text is past the limit of {} characters", max_block_characters));
        }
    }

    [[nodiscard]] std::optional<double> natural_height(double width) const override {
        return TextBlock(text_, style_, width, std::nullopt).height();
    }

    Time draw(Sketch& sketch, const Box& box, const Moment& /*moment*/) const override {
        draw_text(sketch, box, text_, style_);
        return never;
    }

private:
    std::string text_;
    TextStyle style_;
};

}  // namespace

extern const WidgetType text_widget{"text", "Text in any script, with colour emoji.",
                                    make_widget<TextWidget>};

}  // namespace vitrine::ui
