#include "ui/widgets/series.h"

#include <algorithm>

#include "ui/expr/selection.h"

namespace vitrine::ui {
namespace {

constexpr double largest_plotted = 1e15;

}  // namespace

void ValueRange::include(const SeriesValues& values) {
    for (const std::optional<double>& value : values) {
        low = std::min(low, value.value_or(low));
        high = std::max(high, value.value_or(high));
    }
}

void PlotSource::check(const yaml::Node& node) const {
    if (least && most && *least >= *most) {
        throw BadInput(yaml::location_of(node, "max"), "max must be above min");
    }
}

std::vector<Value> PlotSource::rows(EvalContext& context) const {
    constexpr ptrdiff_t most_points = 2000;
    std::vector<Value> all = select_rows(source, context, query);
    all.erase(all.begin(), all.end() - std::min(std::ssize(all), most_points));
    return all;
}

yaml::Keys plot_source_keys(PlotSource& plot) {
    const yaml::ValueType<double> number = yaml::number(-largest_plotted, largest_plotted);
    return yaml::Keys{
               key("source", plot.source, source_name(),
                   "A source, or a list in the row at hand. Each row is a point, and the last "
                   "2,000 are shown")
                   .required(),
               key("min", plot.least, number,
                   "The lowest value of the axis. By default it follows the data, and for bars it "
                   "is at most 0"),
               key("max", plot.most, number,
                   "The highest value of the axis. By default it follows the data"),
           } +
           query_keys(plot.query);
}

SeriesValues series_values(const Expression& value, std::span<const Value> rows,
                           EvalContext& context) {
    SeriesValues values;
    for (const Value& row : rows) {
        const std::optional<double> number = value.number(context, context.scope().with_item(row));
        values.push_back(number && std::abs(*number) <= largest_plotted ? number : std::nullopt);
    }
    return values;
}

}  // namespace vitrine::ui
