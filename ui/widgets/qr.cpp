#include "ui/model/widget.h"
#include "ui/paint/qr_code.h"

namespace vitrine::ui {
namespace {

class QrWidget : public Widget {
public:
    yaml::Keys keys() override {
        const auto level = yaml::choice<QrCorrection>({{"low", QrCorrection::low},
                                                       {"medium", QrCorrection::medium},
                                                       {"quartile", QrCorrection::quartile},
                                                       {"high", QrCorrection::high}});
        return {
            key("text", text_, text_template(), "What it encodes, such as an address").required(),
            key("color", style_.color, color(), "The colour of the dark squares"),
            key("background", style_.background, color(),
                "The colour of the light squares and the margin"),
            key("margin", style_.margin, yaml::integer(0, 16),
                "The width of the margin, counted in the code's squares"),
            key("correction", style_.correction, level,
                "How much of the code may be hidden or dirty while it can still be read"),
        };
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override {
        location_ = yaml::location_of(node, "text");
        if (text_.parts.size() == 1 && !fits_in_qr_code(text_.typed, style_.correction)) {
            throw BadInput(location_, "this text is too long for a QR code");
        }
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& /*layout*/) const override {
        return width;
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::string text = text_.text(context);
        if (!draw_qr_code(recorder, box, text, style_) && !text.empty()) {
            context.note_in_full(
                {location_, "warning: the text does not fit a QR code of this size"});
        }
    }

private:
    Template text_;
    QrStyle style_;
    FileLocation location_;
};

}  // namespace

extern const WidgetType qr_widget = widget_type<QrWidget>("qr", "A QR code.");

}  // namespace vitrine::ui
