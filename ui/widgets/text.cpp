#include <fmt/core.h>

#include "base/unicode.h"
#include "ui/model/widget.h"
#include "ui/text/text_block.h"

namespace vitrine::ui {
namespace {

struct TextSpan {
    Template text;
    SpanStyle style;
};

yaml::Keys span_keys(TextSpan& span) {
    return yaml::Keys{key("text", span.text, text_template(), "This part of the text").required()} +
           span_style_keys(span.style);
}

class TextWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("text", text_, text_template(),
                       "The text to show. It is never read as markup"),
                   key("spans", spans_,
                       yaml::list_of(yaml::record("{ text, and span style }", "a span", span_keys)),
                       "Parts of a text that each have their own style, in place of `text`"),
               } +
               text_style_keys(style_);
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override {
        if (node.find("text") != nullptr && node.find("spans") != nullptr) {
            throw BadInput(node.location, "a text widget takes text or spans, not both");
        }
        if (node.find("text") == nullptr && node.find("spans") == nullptr &&
            !yaml::has_misspelt(node, "text")) {
            throw BadInput(node.location, "a text widget needs 'text' or 'spans'");
        }
        if (text_ && count_characters(text_->typed) > max_block_characters) {
            throw BadInput(
                yaml::location_of(node, "text"),
                fmt::format("this text is past the limit of {} characters", max_block_characters));
        }
        ellipsis_is_wanted_ = node.find("ellipsis") != nullptr;
    }

    // While there is no data, each placeholder counts as a short word.
    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& layout) const override {
        const auto sample = [&](const Template& text) {
            if (!layout.is_nominal) {
                return text.text(layout.inputs);
            }
            std::string joined;
            for (const Expression& part : text.parts) {
                joined += part.term.type == ExprNode::Type::literal ? part.term.value.text : "0";
            }
            return joined;
        };
        return TextBlock(styled_text(sample), style_, width, std::nullopt).height();
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const StyledText text =
            styled_text([&](const Template& part) { return part.text(context); });
        TextBlock(text, style_, box.width, box.height).draw(recorder, box);
    }

    [[nodiscard]] std::string describe_cut_text(const Box& box,
                                                EvalContext& context) const override {
        const StyledText text =
            styled_text([&](const Template& part) { return part.text(context); });
        return TextBlock(text, style_, box.width, box.height)
            .describe_cut(box, ellipsis_is_wanted_);
    }

private:
    [[nodiscard]] StyledText styled_text(
        const std::function<std::string(const Template&)>& expand) const {
        StyledText styled{text_ ? expand(*text_) : ""};
        for (const TextSpan& span : spans_) {
            styled.append(expand(span.text), span.style);
        }
        return styled;
    }

    std::optional<Template> text_;
    std::vector<TextSpan> spans_;
    TextStyle style_;
    bool ellipsis_is_wanted_ = false;  // the author has written that key
};

}  // namespace

extern const WidgetType text_widget =
    widget_type<TextWidget>("text", "Text in any script, with colour emoji.");

}  // namespace vitrine::ui
