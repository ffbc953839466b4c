#include <fmt/core.h>
#include <qrencode.h>

#include "base/owned.h"
#include "ui/model/widget.h"
#include "ui/paint/pixels.h"

namespace vitrine::ui {
namespace {

class QrWidget : public Widget {
public:
    yaml::Keys keys() override {
        const auto level = yaml::choice<QRecLevel>({{"low", QR_ECLEVEL_L},
                                                    {"medium", QR_ECLEVEL_M},
                                                    {"quartile", QR_ECLEVEL_Q},
                                                    {"high", QR_ECLEVEL_H}});
        return {
            key("text", text_, text_template(), "What it encodes, such as an address").required(),
            key("color", color_, color(), "The colour of the dark squares"),
            key("background", background_, color(),
                "The colour of the light squares and the margin"),
            key("margin", margin_, yaml::integer(0, 16),
                "The width of the margin, counted in the code's squares"),
            key("correction", level_, level,
                "How much of the code may be hidden or dirty while it can still be read"),
        };
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override {
        location_ = yaml::location_of(node, "text");
        if (text_.parts.size() == 1 && !encode(text_.typed)) {
            throw BadInput(location_, "this text is too long for a QR code");
        }
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& /*layout*/) const override {
        return width;
    }

    // A module is a whole number of pixels, so that the code is sharp. The rest widens the margin.
    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::string text = text_.text(context);
        const Owned<QRcode, QRcode_free> code = encode(text);
        const Rect frame = recorder.pixels(box);
        const int side = std::min(frame.width, frame.height);
        const int module = code ? side / (code->width + 2 * margin_) : 0;
        if (module == 0) {
            if (!text.empty()) {
                context.note_in_full(
                    {location_, "warning: the text does not fit a QR code of this size"});
            }
            return;
        }

        auto bitmap = std::make_shared<Bitmap>(Bitmap{
            {side, side}, std::vector(Extent{side, side}.area(), premultiplied(background_))});
        const int inset = (side - module * code->width) / 2;
        for (int y = 0; y < module * code->width; ++y) {
            for (int x = 0; x < code->width; ++x) {
                if ((code->data[y / module * code->width + x] & 1) != 0) {
                    std::fill_n(&bitmap->row(inset + y)[inset + x * module], module,
                                premultiplied(color_));
                }
            }
        }
        recorder.stamp(
            {bitmap, {frame.x + (frame.width - side) / 2, frame.y + (frame.height - side) / 2}});
    }

private:
    [[nodiscard]] Owned<QRcode, QRcode_free> encode(const std::string& text) const {
        constexpr size_t longest = 7089;  // of the largest code, in digits
        return Owned<QRcode, QRcode_free>(
            text.size() <= longest ? QRcode_encodeString(text.c_str(), 0, level_, QR_MODE_8, 1)
                                   : nullptr);
    }

    Template text_;
    Color color_{0, 0, 0, 255};
    Color background_ = white;
    int margin_ = 4;
    QRecLevel level_ = QR_ECLEVEL_M;
    FileLocation location_;
};

}  // namespace

extern const WidgetType qr_widget = widget_type<QrWidget>("qr", "A QR code.");

}  // namespace vitrine::ui
