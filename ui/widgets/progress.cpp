#include <algorithm>

#include "ui/model/widget.h"

namespace vitrine::ui {
namespace {

class ProgressWidget : public Widget {
public:
    yaml::Keys keys() override {
        return {
            key("value", value_, expression(), "A number, or an expression such as `fund.raised`")
                .required(),
            key("max", most_, expression(), "The value that fills it. Default: 100"),
            key("color", color_, color(), "The colour of the filled part"),
            key("track", track_, color(), "The colour of the part that is not filled"),
            key("radius", radius_, length(),
                "The radius of the corners. A percentage is of the shorter side"),
        };
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const double most = most_ ? most_->number(context).value_or(0) : 100;
        const double share =
            most > 0 ? std::clamp(value_.number(context).value_or(0) / most, 0.0, 1.0) : 0;
        const double radius = radius_.of(std::min(box.width, box.height));
        recorder.fill(box, track_, radius);

        // A fill that is too short for its round ends is cut from the shortest that is not.
        const auto first = [&](double length) {
            return box.height > box.width ? Box{box.x, box.bottom() - length, box.width, length}
                                          : Box{box.x, box.y, length, box.height};
        };
        const double filled = std::max(box.width, box.height) * share;
        const double shortest = std::min({2 * radius, box.width, box.height});
        if (filled < shortest) {
            recorder.clip_to(first(filled));
        }
        recorder.fill(first(std::max(filled, shortest)), color_, radius);
    }

private:
    Expression value_;
    std::optional<Expression> most_;
    Color color_ = white;
    Color track_{255, 255, 255, 0x30};
    Length radius_{50, true};
};

}  // namespace

extern const WidgetType progress_widget = widget_type<ProgressWidget>(
    "progress", "A bar that fills rightward, or upward if it is taller than wide.");

}  // namespace vitrine::ui
