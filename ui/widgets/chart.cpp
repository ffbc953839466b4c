#include <algorithm>
#include <cmath>

#include "ui/model/widget.h"
#include "ui/text/text_block.h"
#include "ui/widgets/series.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_series = 12;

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

enum class ChartKind { bar, line };

yaml::ValueType<ChartKind> chart_kind() {
    return yaml::choice<ChartKind>({{"bar", ChartKind::bar}, {"line", ChartKind::line}});
}

struct Series {
    Expression value;
    std::optional<Template> name;
    std::optional<Color> ink;
    std::optional<ChartKind> kind;
};

yaml::Keys series_keys(Series& series) {
    return {
        key("value", series.value, expression(NameScope::of_a_row), "What to plot for each row")
            .required(),
        key("name", series.name, text_template(), "What the legend calls the series"),
        key("ink", series.ink, color(), "The colour of its bars or its line"),
        key("kind", series.kind, chart_kind(), "How it is drawn. The default is the chart's kind"),
    };
}

// A series with its defaults filled in, and its numbers.
struct PlottedSeries {
    SeriesValues values;
    std::string name;
    Color ink;
    ChartKind kind;
};

class ChartWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("kind", kind_, chart_kind(), "Which kind of chart to draw"),
                   key("value", value_, expression(NameScope::of_a_row),
                       "What to plot for each row, such as a column's name"),
                   key("series", series_,
                       yaml::list_of(
                           yaml::record("{ value, name, ink, kind }", "a series", series_keys)),
                       "Up to 12 values to plot, in place of `value`. Those that have a `name` "
                       "appear in a legend above the chart"),
                   key("label", label_, text_template(NameScope::of_a_row),
                       "The text under each point. Only as many are shown as fit"),
                   key("ink", ink_, color(),
                       "The colour of the bars or the line, or of the first series"),
                   key("line_width", line_width_, yaml::number(1, 200),
                       "The width of the line, in pixels"),
                   key("grid", grid_, color(), "The colour of the level lines"),
               } +
               plot_source_keys(plot_) + text_style_keys(style_);
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override {
        plot_.check(node);
        const yaml::Node* const series = node.find("series");
        const bool has_value = node.find("value") != nullptr || yaml::has_misspelt(node, "value");
        if (has_value == (series != nullptr)) {
            throw BadInput(node.location, "a chart needs one of 'value' and 'series'");
        }
        if (series != nullptr && series->type == yaml::Node::Type::list &&
            (series->items.empty() || series->items.size() > most_series)) {
            throw BadInput(series->location, "expected 1 to 12 series");
        }
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::vector<Value> rows = plot_.rows(context);
        const std::vector<PlottedSeries> all = plotted(rows, context);
        ValueRange range;
        for (const PlottedSeries& series : all) {
            range.include(series.values);
            if (series.kind == ChartKind::bar) {
                range.include({0.0});
            }
        }
        if (rows.empty() || range.empty()) {
            return;
        }

        if (plot_.most && range.low >= *plot_.most) {
            range.low = *plot_.most - std::max(std::abs(*plot_.most), 1.0);
        }
        const Axis axis =
            Axis::covering(plot_.least.value_or(range.low), plot_.most.value_or(range.high));
        const Box plot =
            draw_axis(recorder, draw_legend(recorder, box, all), axis, context.locale());
        draw_bars(recorder, plot, axis, all);
        for (const PlottedSeries& series : all) {
            if (series.kind == ChartKind::line) {
                draw_line(recorder, plot, axis, series);
            }
        }
        draw_labels(recorder, box, plot, rows, context);
    }

private:
    [[nodiscard]] std::vector<PlottedSeries> plotted(std::span<const Value> rows,
                                                     EvalContext& context) const {
        if (value_) {
            return {{series_values(*value_, rows, context), "", ink_, kind_}};
        }
        std::vector<PlottedSeries> all;
        for (const Series& series : series_) {
            const Color ink =
                all.empty() ? ink_ : default_inks.at(all.size() % default_inks.size());
            all.push_back({series_values(series.value, rows, context),
                           series.name ? series.name->text(context) : "", series.ink.value_or(ink),
                           series.kind.value_or(kind_)});
        }
        return all;
    }

    // The entries run from left to right, in as many lines as they need. Returns the room below.
    Box draw_legend(DrawRecorder& recorder, const Box& box,
                    std::span<const PlottedSeries> all) const {
        const double em = style_.size;
        TextStyle left = style_;
        left.align = TextAlign::left;
        Box entry{box.x, box.y, 0, 0};
        for (const PlottedSeries& series : all) {
            if (series.name.empty()) {
                continue;
            }
            const TextBlock name({series.name}, left, std::max(box.width - 1.2 * em, 0.0),
                                 line_height());
            const double width = std::ceil(name.width()) + 1.2 * em;
            entry = entry.width > 0 && entry.right() + width > box.right()
                        ? Box{box.x, entry.bottom(), width + 1.2 * em, line_height()}
                        : Box{entry.right(), entry.y, width + 1.2 * em, line_height()};
            if (entry.bottom() > box.bottom()) {
                break;
            }
            const double mark = series.kind == ChartKind::bar ? 0.8 * em : 0.25 * em;
            recorder.fill({entry.x, entry.y + (entry.height - mark) / 2, 0.8 * em, mark},
                          series.ink, 0.15 * em);
            name.draw(recorder, {entry.x + 1.2 * em, entry.y, width - 1.2 * em, entry.height});
        }
        const double top = std::min(entry.bottom(), box.bottom());
        return {box.x, top, box.width, box.height - (top - box.y)};
    }

    void draw_labels(DrawRecorder& recorder, const Box& box, const Box& plot,
                     std::span<const Value> rows, EvalContext& context) const {
        TextStyle centred = style_;
        centred.align = TextAlign::center;
        const double pitch = plot.width / static_cast<double>(rows.size());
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

    // The bars of one row stand side by side.
    static void draw_bars(DrawRecorder& recorder, const Box& plot, const Axis& axis,
                          std::span<const PlottedSeries> all) {
        const auto is_bar = [](const PlottedSeries& one) { return one.kind == ChartKind::bar; };
        const auto count = static_cast<double>(std::count_if(all.begin(), all.end(), is_bar));
        double start = 0.15;  // as a share of the pitch
        for (const PlottedSeries& series : all) {
            if (!is_bar(series)) {
                continue;
            }
            const double pitch = plot.width / static_cast<double>(series.values.size());
            const double width = pitch * 0.7 / count * (count > 1 ? 0.9 : 1);
            for (size_t i = 0; i < series.values.size(); ++i) {
                const auto [top, bottom] = std::minmax(
                    {axis.y_of(series.values[i].value_or(0), plot), axis.y_of(0, plot)});
                recorder.fill(
                    {plot.x + pitch * (static_cast<double>(i) + start), top, width, bottom - top},
                    series.ink, pitch / 12 / count);
            }
            start += (0.7 - width / pitch) / std::max(count - 1, 1.0);
        }
    }

    // A row without a number breaks the line, and a point by itself is a dot.
    void draw_line(DrawRecorder& recorder, const Box& plot, const Axis& axis,
                   const PlottedSeries& series) const {
        const SeriesValues& values = series.values;
        const double pitch = plot.width / static_cast<double>(values.size());
        std::vector<PointF> points;
        for (size_t i = 0; i <= values.size(); ++i) {
            if (i < values.size() && values[i]) {
                points.push_back(
                    {plot.x + pitch * (static_cast<double>(i) + 0.5), axis.y_of(*values[i], plot)});
            } else if (const double r = line_width_; points.size() == 1) {
                recorder.fill({points[0].x - r, points[0].y - r, 2 * r, 2 * r}, series.ink, r);
                points.clear();
            } else {
                recorder.line(std::exchange(points, {}), series.ink, line_width_);
            }
        }
    }

    ChartKind kind_ = ChartKind::bar;
    PlotSource plot_;
    std::optional<Expression> value_;
    std::vector<Series> series_;
    std::optional<Template> label_;
    Color ink_ = default_inks.front();
    double line_width_ = 6;
    Color grid_{255, 255, 255, 0x28};
    TextStyle style_{.size = 24, .valign = 0.5, .wrap = false, .tabular = true};
};

}  // namespace

extern const WidgetType chart_widget = widget_type<ChartWidget>(
    "chart", "A bar or line chart of one or several values for each row of a source.");

}  // namespace vitrine::ui
