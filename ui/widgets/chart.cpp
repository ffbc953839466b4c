#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ui/expr/selection.h"
#include "ui/model/widget.h"
#include "ui/text/text_block.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_points = 2000;

// A range that starts and ends on round numbers.
struct Axis {
    double least;
    double most;
    double step;

    static Axis covering(double low, double high) {
        const double rough = (high > low ? high - low : std::max(std::abs(high), 1.0)) / 4;
        const double power = std::pow(10, std::floor(std::log10(rough)));
        const double step = power * (rough <= power       ? 1
                                     : rough <= 2 * power ? 2
                                     : rough <= 5 * power ? 5
                                                          : 10);
        const double least = std::floor(low / step) * step;
        return {least, std::max(std::ceil(high / step) * step, least + step), step};
    }

    [[nodiscard]] double y_of(double value, const Box& plot) const {
        return plot.bottom() - plot.height * std::clamp((value - least) / (most - least), 0.0, 1.0);
    }
};

class ChartWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("kind", bars_, yaml::choice<bool>({{"bar", true}, {"line", false}}),
                       "Which kind of chart to draw"),
                   key("source", source_, source_name(),
                       "Each row is a point; the last 2,000 are shown")
                       .required(),
                   key("value", value_, expression(NameScope::of_a_row),
                       "What to plot for each row, such as a column's name")
                       .required(),
                   key("label", label_, text_template(NameScope::of_a_row),
                       "The text under each point. Only as many are shown as fit"),
                   key("min", least_, yaml::number(-1e15, 1e15),
                       "The lowest value of the axis. By default it follows the data, and for bars "
                       "it is at most 0"),
                   key("max", most_, yaml::number(-1e15, 1e15),
                       "The highest value of the axis. By default it follows the data"),
                   key("ink", ink_, color(), "The colour of the bars or the line"),
                   key("line_width", line_width_, yaml::number(1, 200),
                       "The width of the line, in pixels"),
                   key("grid", grid_, color(), "The colour of the level lines"),
               } +
               query_keys(query_) + text_style_keys(style_);
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override {
        if (least_ && most_ && *least_ >= *most_) {
            throw BadInput(yaml::location_of(node, "max"), "max must be above min");
        }
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::vector<Value> selection = select_rows(source_, context, query_);
        const std::span rows = std::span(selection).last(std::min(selection.size(), most_points));
        std::vector<std::optional<double>> values;
        double low = bars_ ? 0 : INFINITY;
        double high = bars_ ? 0 : -INFINITY;
        for (const Value& row : rows) {
            std::optional<double> value = value_.number(context, context.scope().with_item(row));
            value = value && std::abs(*value) <= 1e15 ? value : std::nullopt;
            low = std::min(low, value.value_or(low));
            high = std::max(high, value.value_or(high));
            values.push_back(value);
        }
        if (rows.empty() || low > high) {
            return;
        }

        if (most_ && low >= *most_) {
            low = *most_ - std::max(std::abs(*most_), 1.0);
        }
        const Axis axis = Axis::covering(least_.value_or(low), most_.value_or(high));
        const Box plot = draw_axis(recorder, box, axis, context.locale());
        const double pitch = plot.width / static_cast<double>(values.size());
        bars_ ? draw_bars(recorder, plot, axis, values) : draw_line(recorder, plot, axis, values);

        TextStyle centred = style_;
        centred.align = TextAlign::center;
        const auto every =
            static_cast<size_t>(std::ceil(2.5 * style_.size / std::max(pitch, 0.01)));
        for (size_t i = 0; i < rows.size() && label_; i += every) {
            const double width = pitch * static_cast<double>(every);
            const double middle = plot.x + pitch * (static_cast<double>(i) + 0.5);
            draw_text(recorder,
                      intersect({middle - width / 2, plot.bottom(), width, line_height()}, box),
                      label_->text(context, context.scope().with_item(rows[i])), centred);
        }
    }

private:
    using Values = std::vector<std::optional<double>>;

    [[nodiscard]] double line_height() const { return std::round(style_.size * 1.8); }

    // Returns the room that is left for the data.
    Box draw_axis(DrawRecorder& recorder, const Box& box, const Axis& axis,
                  const Locale& language) const {
        const int decimals =
            std::clamp(static_cast<int>(-std::floor(std::log10(axis.step))), 0, 12);
        const auto text_of = [&](double value) { return language.format(value, decimals); };
        const auto width_of = [&](double value) {
            return TextBlock({text_of(value)}, style_, box.width, std::nullopt).width();
        };
        const double gutter =
            std::ceil(std::max(width_of(axis.least), width_of(axis.most)) + style_.size * 0.6);
        const double top = line_height() / 2;
        const Box plot{box.x + gutter, box.y + top, std::max(box.width - gutter, 0.0),
                       std::max(box.height - top - (label_ ? line_height() : top), 0.0)};

        TextStyle right = style_;
        right.align = TextAlign::right;
        for (int64_t level = 0; level <= std::llround((axis.most - axis.least) / axis.step);
             ++level) {
            const double value = axis.least + static_cast<double>(level) * axis.step;
            const double y = axis.y_of(value, plot);
            recorder.fill({plot.x, y - 1, plot.width, 2}, grid_);
            draw_text(recorder, {box.x, y - top, gutter - style_.size * 0.5, 2 * top},
                      text_of(value), right);
        }
        return plot;
    }

    void draw_bars(DrawRecorder& recorder, const Box& plot, const Axis& axis,
                   const Values& values) const {
        const double pitch = plot.width / static_cast<double>(values.size());
        for (size_t i = 0; i < values.size(); ++i) {
            const auto [top, bottom] =
                std::minmax({axis.y_of(values[i].value_or(0), plot), axis.y_of(0, plot)});
            recorder.fill(
                {plot.x + pitch * (static_cast<double>(i) + 0.15), top, pitch * 0.7, bottom - top},
                ink_, pitch / 12);
        }
    }

    // A row without a number breaks the line, and a point by itself is a dot.
    void draw_line(DrawRecorder& recorder, const Box& plot, const Axis& axis,
                   const Values& values) const {
        const double pitch = plot.width / static_cast<double>(values.size());
        std::vector<PointF> points;
        for (size_t i = 0; i <= values.size(); ++i) {
            if (i < values.size() && values[i]) {
                points.push_back(
                    {plot.x + pitch * (static_cast<double>(i) + 0.5), axis.y_of(*values[i], plot)});
            } else if (const double r = line_width_; points.size() == 1) {
                recorder.fill({points[0].x - r, points[0].y - r, 2 * r, 2 * r}, ink_, r);
                points.clear();
            } else {
                recorder.line(std::exchange(points, {}), ink_, line_width_);
            }
        }
    }

    bool bars_ = true;
    std::string source_;
    Query query_;
    Expression value_;
    std::optional<Template> label_;
    std::optional<double> least_;
    std::optional<double> most_;
    Color ink_{0x4c, 0xb5, 0xf5, 255};
    double line_width_ = 6;
    Color grid_{255, 255, 255, 0x28};
    TextStyle style_{.size = 24, .valign = 0.5, .wrap = false, .tabular = true};
};

}  // namespace

extern const WidgetType chart_widget =
    widget_type<ChartWidget>("chart", "A bar or line chart of one value for each row of a source.");

}  // namespace vitrine::ui
