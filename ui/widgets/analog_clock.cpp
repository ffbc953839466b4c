#include <cmath>
#include <numbers>

#include "ui/model/widget.h"

namespace vitrine::ui {
namespace {

class AnalogClockWidget : public Widget {
public:
    yaml::Keys keys() override {
        return {
            key("color", color_, color(), "The colour of the hands and the marks"),
            key("face", face_, color(), "The colour of the disc behind the hands"),
            key("seconds", seconds_, color(),
                "The colour of the second hand. Without this key there is none, and the clock "
                "wakes once a minute"),
            key("timezone", zone_, time_zone(), "The time zone to show. Default: the layout's"),
        };
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& /*layout*/) const override {
        return width;
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const double radius = std::min(box.width, box.height) / 2;
        const PointF centre{box.x + box.width / 2, box.y + box.height / 2};
        const auto disc = [&](double share, Color paint) {
            const double reach = radius * share;
            recorder.fill({centre.x - reach, centre.y - reach, 2 * reach, 2 * reach}, paint, reach);
        };
        const auto spoke = [&](double turn, double from, double to, double width, Color paint) {
            const double x = std::sin(2 * std::numbers::pi * turn) * radius;
            const double y = -std::cos(2 * std::numbers::pi * turn) * radius;
            recorder.line({{centre.x + x * from, centre.y + y * from},
                           {centre.x + x * to, centre.y + y * to}},
                          paint, width * radius);
        };

        disc(1, face_);
        for (int mark = 0; mark < 60; ++mark) {
            const bool hour = mark % 5 == 0;
            spoke(mark / 60.0, hour ? 0.76 : 0.87, 0.93, hour ? 0.045 : 0.014, color_);
        }
        const std::tm time = (zone_ ? *zone_ : context.zone()).fields_at(context.now);
        spoke((time.tm_hour + time.tm_min / 60.0) / 12, -0.14, 0.54, 0.085, color_);
        spoke(time.tm_min / 60.0, -0.14, 0.84, 0.06, color_);

        const bool ticks = seconds_.alpha > 0 && context.may_move();
        if (ticks) {
            spoke(time.tm_sec / 60.0, -0.2, 0.86, 0.02, seconds_);
        }
        disc(0.055, ticks ? seconds_ : color_);

        const Duration period = std::chrono::seconds(ticks ? 1 : 60);
        context.expect(period_start(context.now, period) + period);
    }

private:
    Color color_ = white;
    Color face_;
    Color seconds_;
    std::optional<TimeZone> zone_;
};

}  // namespace

extern const WidgetType analog_clock_widget =
    widget_type<AnalogClockWidget>("analog_clock", "A clock with hands.");

}  // namespace vitrine::ui
