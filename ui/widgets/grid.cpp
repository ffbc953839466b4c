#include <algorithm>

#include "ui/model/widget.h"
#include "ui/widgets/paging.h"

namespace vitrine::ui {
namespace {

// The length of a line or a column of cells. One that has none shares what the others leave.
using StatedLength = std::optional<double>;

void widen(StatedLength& length, double at_least) {
    length = std::max(length.value_or(0), at_least);
}

std::vector<double> share_out(std::span<const StatedLength> stated, double room) {
    double sharers = 0;
    for (const StatedLength& length : stated) {
        room -= length.value_or(0);
        sharers += length ? 0 : 1;
    }
    std::vector<double> lengths;
    for (const StatedLength& length : stated) {
        lengths.push_back(length ? *length : std::max(room, 0.0) / sharers);
    }
    return lengths;
}

double room_between_gaps(double length, double gap, size_t count) {
    return std::max(length - gap * (static_cast<double>(count) - 1), 0.0);
}

class GridWidget : public Container {
public:
    yaml::Keys keys() override {
        return {
            key("widgets", children, elements(), "The cells, from left to right and then downward")
                .required(),
            key("columns", columns_, yaml::integer(1, 1000), "How many cells lie side by side")
                .required(),
            key("rows", rows_, yaml::integer(1, 1000),
                "How many lines of cells a page has. Default: as many as fit"),
            key("gap", gap_, length(), "The space between cells. A percentage is of the width"),
            key("padding", padding_, padding(), "The space around the cells"),
            page_time_key(paging_),
        };
    }

    // It has one if each line has a cell whose height is in pixels or `auto`.
    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& layout) const override {
        const double inner = padding_.inside({0, 0, width, 0}).width;
        const double gap = gap_.of(inner);
        double total = -gap;
        for (const std::optional<Length>& line :
             line_heights(column_widths(inner, layout), layout)) {
            if (!line || line->percent) {
                return std::nullopt;
            }
            total += line->value + gap;
        }
        return std::max(total, 0.0) + padding_.sides[0].of(0) + padding_.sides[2].of(0);
    }

    void arrange(const Box& box, LayoutContext& layout) const override {
        const Box inner = padding_.inside(box);
        const double gap = gap_.of(inner.width);
        const std::vector<double> widths = column_widths(inner.width, layout);
        const std::vector<std::optional<Length>> lines = line_heights(widths, layout);

        std::vector<Track> tracks;
        tracks.reserve(lines.size());
        for (const std::optional<Length>& line : lines) {
            tracks.push_back({line.value_or(Length{1})});
        }
        const Paging::Choice page =
            paging_.choose(tracks, inner.height, gap, rows_ ? *rows_ : tracks.size(), layout);
        const std::vector<double> heights = page_heights(lines, page, inner.height, gap);

        for (LayoutItem* child : layout.children) {
            check_flow_child(child->element(), "a grid", layout.report);
            child->slot = {inner, false, page.page_count};
        }
        double top = inner.y;
        for (size_t line = page.begin; line < page.end; ++line) {
            const double height = heights[line - page.begin];
            double left = inner.x;
            const std::span cells = cells_of(line, layout);
            for (size_t column = 0; column < cells.size(); ++column) {
                cells[column]->slot = {{left, top, widths[column], height}, true, page.page_count};
                left += widths[column] + gap;
            }
            top += height + gap;
        }
    }

private:
    [[nodiscard]] std::span<LayoutItem* const> cells_of(size_t line,
                                                        const LayoutContext& layout) const {
        const std::span rest = layout.children.subspan(line * columns_);
        return rest.first(std::min<size_t>(columns_, rest.size()));
    }

    // A column is as wide as the widest of its cells that states a width.
    [[nodiscard]] std::vector<double> column_widths(double width,
                                                    const LayoutContext& layout) const {
        const double room = room_between_gaps(width, gap_.of(width), columns_);
        std::vector<StatedLength> stated(columns_);
        for (size_t index = 0; index < layout.children.size(); ++index) {
            if (const std::optional<FlexLength>& own = layout.children[index]->element().width) {
                widen(stated[index % columns_], own->length.of(room));
            }
        }
        return share_out(stated, room);
    }

    // A line is as high as the highest of its cells that states a height. Pixels come before a
    // percentage.
    [[nodiscard]] std::vector<std::optional<Length>> line_heights(const std::vector<double>& widths,
                                                                  LayoutContext& layout) const {
        std::vector<std::optional<Length>> lines((layout.children.size() + columns_ - 1) /
                                                 columns_);
        const auto rank = [](const Length& one) { return std::pair(!one.percent, one.value); };
        for (size_t index = 0; index < layout.children.size(); ++index) {
            LayoutItem& cell = *layout.children[index];
            if (cell.element().height) {
                const Length height = stated_height(cell, widths[index % columns_], layout);
                std::optional<Length>& line = lines[index / columns_];
                line = line && rank(*line) > rank(height) ? line : height;
            }
        }
        return lines;
    }

    // With `rows`, the last page leaves room for the lines that it lacks, so that its cells have
    // the size of all others.
    [[nodiscard]] std::vector<double> page_heights(const std::vector<std::optional<Length>>& lines,
                                                   const Paging::Choice& page, double height,
                                                   double gap) const {
        const size_t shown = page.end - page.begin;
        const bool are_all_stated = std::all_of(lines.begin(), lines.end(),
                                                [](const auto& line) { return line.has_value(); });
        std::vector<StatedLength> stated(rows_ && !are_all_stated ? *rows_ : shown);
        const double room = room_between_gaps(height, gap, stated.size());
        for (size_t index = 0; index < shown; ++index) {
            if (const std::optional<Length>& line = lines[page.begin + index]) {
                stated[index] = std::min(line->of(room), room);
            }
        }
        return share_out(stated, room);
    }

    int columns_ = 1;
    std::optional<int> rows_;
    Length gap_;
    Padding padding_;
    Paging paging_;
};

}  // namespace

extern const WidgetType grid_widget = widget_type<GridWidget>(
    "grid", "Places widgets in equal cells, and turns pages if they do not all fit.");

}  // namespace vitrine::ui
