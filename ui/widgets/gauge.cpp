#include <algorithm>
#include <cmath>
#include <numbers>

#include "ui/model/widget.h"
#include "ui/paint/cairo_stamp.h"
#include "ui/text/text_block.h"
#include "ui/widgets/series.h"

namespace vitrine::ui {
namespace {

class GaugeWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("value", value_, expression(),
                       "A number, or an expression such as `tank.level`")
                       .required(),
                   key("min", least_, expression(),
                       "The value at which the arc is empty. The default is 0"),
                   key("max", most_, expression(),
                       "The value at which the arc is full. The default is 100"),
                   key("text", text_, text_template(), "The text in the middle of the arc"),
                   key("ink", ink_, color(), "The colour of the filled part"),
                   key("track", track_, color(), "The colour of the rest of the arc"),
                   key("thickness", thickness_, length(),
                       "The width of the arc. A percentage is of its diameter"),
                   key("sweep", sweep_, yaml::number(180, 360),
                       "The angle of the arc in degrees: 180 is a half circle, and 360 a ring that "
                       "fills from the top"),
               } +
               text_style_keys(style_);
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& /*layout*/) const override {
        return height_for(width);
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const Dial dial = dial_in(box);
        const double least = least_ ? least_->number(context).value_or(0) : 0;
        const double most = most_ ? most_->number(context).value_or(least) : 100;
        const double ratio = (value_.number(context).value_or(least) - least) / (most - least);
        const double share = std::isfinite(ratio) ? std::clamp(ratio, 0.0, 1.0) : 0;

        const double sweep = sweep_ * std::numbers::pi / 180;
        const double start = -std::numbers::pi / 2 - (sweep_ < 360 ? sweep / 2 : 0);
        stamp_with_cairo(recorder, box, [&](cairo_t* cairo) {
            cairo_set_line_width(cairo, dial.thickness);
            for (const auto& [part, paint] : {std::pair(1.0, track_), std::pair(share, ink_)}) {
                if (part > 0) {
                    set_source(cairo, paint);
                    cairo_arc(cairo, dial.centre.x, dial.centre.y, dial.radius, start,
                              start + sweep * part);
                    cairo_stroke(cairo);
                }
            }
        });
        draw_text(recorder, text_box(dial, box), text_.text(context), style_);
    }

    [[nodiscard]] std::string describe_cut_text(const Box& box,
                                                EvalContext& context) const override {
        const Box inner = text_box(dial_in(box), box);
        return TextBlock({text_.text(context)}, style_, inner.width, inner.height)
            .describe_cut(inner);
    }

private:
    struct Dial {
        PointF centre;
        double radius;  // of the middle of the arc
        double thickness;
    };

    [[nodiscard]] double thickness_for(double diameter) const {
        return std::min(thickness_.of(diameter), diameter / 2);
    }

    // An open arc is lower than it is wide.
    [[nodiscard]] double height_for(double diameter) const {
        const double thickness = thickness_for(diameter);
        return thickness +
               (diameter - thickness) / 2 * (1 - std::cos(sweep_ * std::numbers::pi / 360));
    }

    // The largest arc that fits, in the middle of the box. The height grows with the diameter, and
    // is at least half of it.
    [[nodiscard]] Dial dial_in(const Box& box) const {
        double diameter = std::min(box.width, 2 * box.height);
        for (int step = 0; step < 8 && height_for(diameter) > box.height; ++step) {
            diameter *= box.height / height_for(diameter);
        }
        const double top = box.y + (box.height - height_for(diameter)) / 2;
        return {{box.x + box.width / 2, top + diameter / 2},
                (diameter - thickness_for(diameter)) / 2,
                thickness_for(diameter)};
    }

    // It lies around the centre, or as near to that as a half circle's box allows.
    [[nodiscard]] static Box text_box(const Dial& dial, const Box& box) {
        const double hole = dial.radius - dial.thickness / 2;
        return intersect(
            {dial.centre.x - hole * 0.8, dial.centre.y - hole * 0.6, hole * 1.6, hole * 1.2}, box);
    }

    Expression value_;
    std::optional<Expression> least_;
    std::optional<Expression> most_;
    Template text_;
    Color ink_ = default_inks.front();
    Color track_{255, 255, 255, 0x30};
    Length thickness_{10, true};
    double sweep_ = 240;
    TextStyle style_{.align = TextAlign::center, .valign = 0.5, .shrink = true, .tabular = true};
};

}  // namespace

extern const WidgetType gauge_widget = widget_type<GaugeWidget>(
    "gauge", "An arc that fills clockwise as a value rises, with a text in its middle.");

}  // namespace vitrine::ui
