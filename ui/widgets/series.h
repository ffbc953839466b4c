#pragma once

#include <array>
#include <cmath>
#include <span>

#include "ui/expr/eval_context.h"
#include "ui/expr/query.h"

// The numbers that charts and sparklines plot.
namespace vitrine::ui {

// The colours of the series that name none. They differ in lightness as well as in hue.
inline constexpr std::array<Color, 6> default_inks{{{0x4c, 0xb5, 0xf5, 255},
                                                    {0xff, 0xb3, 0x47, 255},
                                                    {0x3f, 0xb9, 0x8a, 255},
                                                    {0xf0, 0x62, 0x92, 255},
                                                    {0x95, 0x80, 0xf0, 255},
                                                    {0xd5, 0xdb, 0xe3, 255}}};

// One entry for each row. It is empty where the row has no number.
using SeriesValues = std::vector<std::optional<double>>;

struct ValueRange {
    double low = INFINITY;
    double high = -INFINITY;

    void include(const SeriesValues& values);
    [[nodiscard]] bool empty() const { return low > high; }
};

// The keys that choose the rows, and the ends of the axis.
struct PlotSource {
    std::string source;
    Query query;
    std::optional<double> least;
    std::optional<double> most;

    // Throws BadInput if the axis is empty.
    void check(const yaml::Node& node) const;

    // The last 2,000 rows that the query chooses.
    [[nodiscard]] std::vector<Value> rows(EvalContext& context) const;
};

[[nodiscard]] yaml::Keys plot_source_keys(PlotSource& plot);

[[nodiscard]] SeriesValues series_values(const Expression& value, std::span<const Value> rows,
                                         EvalContext& context);

}  // namespace vitrine::ui
