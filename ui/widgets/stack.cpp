// Rows and columns. The code speaks of a column; a row is a column with x and y swapped.

#include <fmt/core.h>

#include "ui/model/widget.h"
#include "ui/widgets/paging.h"

namespace vitrine::ui {
namespace {

enum class Justify { start, center, end, space_between };

template <bool is_row>
class Stack : public Container {
public:
    yaml::Keys keys() override {
        const auto justify = yaml::choice<Justify>({{"start", Justify::start},
                                                    {"center", Justify::center},
                                                    {"end", Justify::end},
                                                    {"space-between", Justify::space_between}});
        return {
            key("widgets", children, elements(),
                is_row ? "The row's widgets, from left to right"
                       : "The column's widgets, from top to bottom")
                .required(),
            key("gap", gap_, length(),
                "The space between the widgets. Their percentages are of what the gaps leave"),
            key("padding", padding_, padding(), "The space around the widgets"),
            key("justify", justify_, justify,
                "Where the widgets go if none grows and space is left"),
            key("align", align_, is_row ? vertical_alignment() : horizontal_alignment(),
                is_row ? "Where the widgets that have a `height` lie, from top to bottom"
                       : "Where the widgets that have a `width` lie, from left to right"),
            page_time_key(paging_),
        };
    }

    // A column has one if all its widgets have a height in pixels or `auto`, and a row if any has.
    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& layout) const override {
        const double inner = padding_.inside({0, 0, width, 0}).width;
        const std::optional<double> content =
            is_row ? highest_child(inner, layout) : sum_of_heights(inner, layout);
        const double edges = padding_.sides[0].of(0) + padding_.sides[2].of(0);
        return content ? std::optional(std::max(*content + edges, 0.0)) : content;
    }

    void arrange(const Box& box, LayoutContext& layout) const override {
        const Box inner = turn(padding_.inside(box));
        const double gap = gap_.of(inner.height);
        std::vector<Track> tracks;
        for (LayoutItem* child : layout.children) {
            check_flow_child(child->element(), "a row or a column", layout.report);
            tracks.push_back({length_of(*child, inner, layout), !child->element().is_repeated()});
        }

        const Paging::Choice page =
            paging_.choose(tracks, inner.height, gap, tracks.size(), layout);
        std::vector<Placed> shown;
        for (size_t index = 0; index < tracks.size(); ++index) {
            LayoutItem* const child = layout.children[index];
            const bool always = tracks[index].is_on_every_page;
            child->slot = {box, always || (index >= page.begin && index < page.end),
                           always ? 1 : page.page_count};
            if (child->slot.is_on_page) {
                shown.push_back({child, tracks[index].length});
            }
        }
        place(shown, inner, layout);
    }

private:
    static Box turn(const Box& box) {
        return is_row ? Box{box.y, box.x, box.height, box.width} : box;
    }

    struct Placed {
        LayoutItem* child;
        Length wanted;
        double length = 0;
    };

    static double growth_of(const Element& child) {
        return child.grow.value_or((is_row ? child.width : child.height) ? 0 : 1);
    }

    static Length length_of(LayoutItem& child, const Box& inner, LayoutContext& layout) {
        const Element& element = child.element();
        if constexpr (is_row) {
            return element.width ? element.width->length : Length();
        }
        return element.height ? stated_height(child, breadth_of(child, inner, 0, layout), layout)
                              : Length();
    }

    static double breadth_of(LayoutItem& child, const Box& inner, double along,
                             LayoutContext& layout) {
        const Element& element = child.element();
        if constexpr (is_row) {
            return element.height ? stated_height(child, along, layout).of(inner.width)
                                  : inner.width;
        }
        return element.width ? element.width->length.of(inner.width) : inner.width;
    }

    // Gives each its length, and returns the room that is left over, which is negative if they
    // overflow. A repeated widget that is too long for a page of its own is cut to fit.
    double share_out(std::span<Placed> all, double length) const {
        const double gaps = static_cast<double>(all.size()) - 1;
        const double room = std::max(length - gap_.of(length) * gaps, 0.0);
        double left = room;
        double growth = 0;
        for (Placed& one : all) {
            one.length = one.wanted.of(room);
            left -= one.length;
            growth += growth_of(one.child->element());
        }
        for (Placed& one : all) {
            if (left < -0.5 && one.child->element().is_repeated()) {
                const double cut = std::min(-left, one.length);
                one.length -= cut;
                left += cut;
            }
        }
        if (growth == 0 || left <= 0) {
            return left;
        }
        for (Placed& one : all) {
            one.length += left * growth_of(one.child->element()) / growth;
        }
        return 0;
    }

    void place(std::span<Placed> all, const Box& inner, LayoutContext& layout) const {
        const double left = share_out(all, inner.height);
        if (left < -0.5) {
            layout.report.warn(
                all.back().child->element().location,
                fmt::format("the widgets of this {} need {:.0f} pixels more than it has",
                            is_row ? "row" : "column", -left));
        }
        const double unused = std::max(left, 0.0);
        const double gaps = static_cast<double>(all.size()) - 1;
        const bool spread = justify_ == Justify::space_between;
        const double gap = gap_.of(inner.height) + (spread && gaps > 0 ? unused / gaps : 0);
        double position = inner.y + (spread ? 0 : unused * static_cast<int>(justify_) / 2);
        for (const Placed& one : all) {
            const double across = breadth_of(*one.child, inner, one.length, layout);
            one.child->slot.box =
                turn({inner.x + (inner.width - across) * align_, position, across, one.length});
            position += one.length + gap;
        }
    }

    [[nodiscard]] std::optional<double> sum_of_heights(double width, LayoutContext& layout) const {
        double total = -gap_.of(0);
        for (LayoutItem* child : layout.children) {
            const std::optional<FlexLength>& height = child->element().height;
            if (!height || height->length.percent) {
                return std::nullopt;
            }
            total += gap_.of(0) + length_of(*child, {0, 0, width, 0}, layout).value;
        }
        return layout.children.empty() ? 0 : total;
    }

    [[nodiscard]] std::optional<double> highest_child(double width, LayoutContext& layout) const {
        std::vector<Placed> all;
        for (LayoutItem* child : layout.children) {
            all.push_back({child, length_of(*child, {}, layout)});
        }
        share_out(all, width);
        std::optional<double> highest = all.empty() ? std::optional(0.0) : std::nullopt;
        for (const Placed& one : all) {
            const std::optional<FlexLength>& height = one.child->element().height;
            if (height && !height->length.percent) {
                highest = std::max(highest.value_or(0),
                                   stated_height(*one.child, one.length, layout).value);
            }
        }
        return highest;
    }

    Length gap_;
    Padding padding_;
    Justify justify_ = Justify::start;
    Alignment align_ = 0;
    Paging paging_;
};

}  // namespace

extern const WidgetType row_widget =
    widget_type<Stack<true>>("row", "Places widgets side by side.");
extern const WidgetType column_widget =
    widget_type<Stack<false>>("column", "Places widgets one under another.");

}  // namespace vitrine::ui
