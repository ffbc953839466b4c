#include <algorithm>
#include <numbers>

#include "base/owned.h"
#include "ui/model/widget.h"
#include "ui/paint/cairo_stamp.h"
#include "ui/text/glyph.h"
#include "ui/widgets/series.h"

namespace vitrine::ui {
namespace {

// Points that are joined by a line. A row without a number ends one.
using Polyline = std::vector<PointF>;

void trace(cairo_t* cairo, const Polyline& line) {
    cairo_move_to(cairo, line.front().x, line.front().y);
    for (const PointF& point : line) {
        cairo_line_to(cairo, point.x, point.y);
    }
}

class SparklineWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("value", value_, expression(NameScope::of_a_row),
                       "What to plot for each row, such as a column's name")
                       .required(),
                   key("ink", ink_, color(), "The colour of the line"),
                   key("line_width", line_width_, yaml::number(1, 200),
                       "The width of the line, in pixels"),
                   key("area", has_area_, yaml::boolean(),
                       "Tints the area under the line, fading downward"),
                   key("dot", has_dot_, yaml::boolean(), "Marks the last value with a dot"),
               } +
               plot_source_keys(plot_);
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override { plot_.check(node); }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::vector<Polyline> lines =
            lines_in(box, series_values(value_, plot_.rows(context), context));
        if (lines.empty()) {
            return;
        }
        stamp_with_cairo(recorder, box, [&](cairo_t* cairo) {
            if (has_area_) {
                fill_area(cairo, box, lines);
            }
            set_source(cairo, ink_);
            cairo_set_line_width(cairo, line_width_);
            for (const Polyline& line : lines) {
                trace(cairo, line);
            }
            cairo_stroke(cairo);
            if (const PointF last = lines.back().back(); has_dot_) {
                cairo_arc(cairo, last.x, last.y, margin(), 0, 2 * std::numbers::pi);
                cairo_fill(cairo);
            }
        });
    }

private:
    // The room that the line or its dot needs around a point.
    [[nodiscard]] double margin() const { return line_width_ * (has_dot_ ? 1.75 : 0.5); }

    // Values that are all equal lie in the middle.
    [[nodiscard]] std::vector<Polyline> lines_in(const Box& box, const SeriesValues& values) const {
        ValueRange range;
        range.include(values);
        const double low = plot_.least.value_or(std::min(range.low, plot_.most.value_or(INFINITY)));
        const double high = plot_.most.value_or(std::max(range.high, low));
        const Length edge{margin()};
        const Box inner = Padding{{edge, edge, edge, edge}}.inside(box);

        std::vector<Polyline> lines;
        for (size_t index = 0; index < values.size(); ++index) {
            const std::optional<double>& value = values[index];
            if (!value) {
                continue;
            }
            if (index == 0 || !values[index - 1]) {
                lines.emplace_back();
            }
            const double along =
                values.size() > 1 ? static_cast<double>(index) / (std::ssize(values) - 1.0) : 1;
            const double up = high > low ? std::clamp((*value - low) / (high - low), 0., 1.) : 0.5;
            lines.back().push_back(
                {inner.x + inner.width * along, inner.bottom() - inner.height * up});
        }
        return lines;
    }

    void fill_area(cairo_t* cairo, const Box& box, const std::vector<Polyline>& lines) const {
        const Owned<cairo_pattern_t, cairo_pattern_destroy> tint(
            cairo_pattern_create_linear(0, box.y, 0, box.bottom()));
        for (const auto& [offset, strength] : {std::pair(0.0, 0.4), std::pair(1.0, 0.0)}) {
            cairo_pattern_add_color_stop_rgba(tint.get(), offset, ink_.red / 255.0,
                                              ink_.green / 255.0, ink_.blue / 255.0,
                                              strength * ink_.alpha / 255);
        }
        for (const Polyline& line : lines) {
            trace(cairo, line);
            cairo_line_to(cairo, line.back().x, box.bottom());
            cairo_line_to(cairo, line.front().x, box.bottom());
        }
        cairo_set_source(cairo, tint.get());
        cairo_fill(cairo);
    }

    PlotSource plot_;
    Expression value_;
    Color ink_ = default_inks.front();
    double line_width_ = 4;
    bool has_area_ = false;
    bool has_dot_ = true;
};

}  // namespace

extern const WidgetType sparkline_widget = widget_type<SparklineWidget>(
    "sparkline", "A small line without axes, which shows the trend of one value.");

}  // namespace vitrine::ui
