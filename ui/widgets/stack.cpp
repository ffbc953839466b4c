// Rows and columns. The code speaks of a column; a row is a column with x and y swapped.

#include <fmt/core.h>

#include "ui/model/widget.h"

namespace vitrine::ui {
namespace {

enum class Justify { start, center, end, space_between };

template <bool is_row>
class Stack : public Widget {
public:
    yaml::Keys keys() override {
        const auto justify = yaml::choice<Justify>({{"start", Justify::start},
                                                    {"center", Justify::center},
                                                    {"end", Justify::end},
                                                    {"space-between", Justify::space_between}});
        return {
            key("widgets", children_, elements(),
                is_row ? "From left to right" : "From top to bottom")
                .required(),
            key("gap", gap_, length(),
                "Between them. Their percentages are of what the gaps leave"),
            key("padding", padding_, padding(), "Around them"),
            key("justify", justify_, justify, "Where they go if none grows and space is left"),
            key("align", align_, is_row ? vertical_alignment() : horizontal_alignment(),
                is_row ? "Of those that have a `height`" : "Of those that have a `width`"),
        };
    }

    // Only a column of widgets with known heights has one.
    [[nodiscard]] std::optional<double> natural_height(double width) const override {
        double total = padding_.sides[0].of(0) + padding_.sides[2].of(0) - gap_.of(0);
        for (const Element& child : children_) {
            if (is_row || !child.height || child.height->length.percent) {
                return std::nullopt;
            }
            const double inner = padding_.inside({0, 0, width, 0}).width;
            total += gap_.of(0) +
                     height_of(child, child.width ? child.width->length.of(inner) : inner, 0);
        }
        return std::max(total, 0.0);
    }

    void arrange(const Box& box, yaml::Report& report) override {
        const Box inner = turn(padding_.inside(box));
        const double gaps = static_cast<double>(children_.size()) - 1;
        const double room = std::max(inner.height - gap_.of(inner.height) * gaps, 0.0);

        std::vector<double> lengths;
        double left = room;
        double growth = 0;
        for (const Element& child : children_) {
            check_child(child, report);
            lengths.push_back(length_of(child, inner, room));
            left -= lengths.back();
            growth += growth_of(child);
        }
        if (left < -0.5) {
            report.warn(children_.back().location,
                        fmt::format("the widgets of this {} need {:.0f} pixels more than it has",
                                    is_row ? "row" : "column", -left));
        }
        left = std::max(left, 0.0);

        const double unused = growth > 0 ? 0 : left;
        const bool spread = justify_ == Justify::space_between;
        const double gap = gap_.of(inner.height) + (spread && gaps > 0 ? unused / gaps : 0);
        double position = inner.y + (spread ? 0 : unused * static_cast<int>(justify_) / 2);
        for (size_t i = 0; i < children_.size(); ++i) {
            Element& child = children_[i];
            const double along = lengths[i] + (growth > 0 ? left * growth_of(child) / growth : 0);
            const double across = breadth_of(child, inner, along);
            child.lay_out(
                turn({inner.x + (inner.width - across) * align_, position, across, along}), report);
            position += along + gap;
        }
    }

    [[nodiscard]] std::span<const Element> children() const override { return children_; }

private:
    static Box turn(const Box& box) {
        return is_row ? Box{box.y, box.x, box.height, box.width} : box;
    }

    static double growth_of(const Element& child) {
        return child.grow.value_or((is_row ? child.width : child.height) ? 0 : 1);
    }

    static double height_of(const Element& child, double width, double whole) {
        return child.height->natural ? child.widget->natural_height(width).value_or(0)
                                     : child.height->length.of(whole);
    }

    static double length_of(const Element& child, const Box& inner, double room) {
        if constexpr (is_row) {
            return child.width ? child.width->length.of(room) : 0;
        }
        return child.height ? height_of(child, breadth_of(child, inner, 0), room) : 0;
    }

    static double breadth_of(const Element& child, const Box& inner, double along) {
        if constexpr (is_row) {
            return child.height ? height_of(child, along, inner.width) : inner.width;
        }
        return child.width ? child.width->length.of(inner.width) : inner.width;
    }

    static void check_child(const Element& child, yaml::Report& report) {
        if (child.rect) {
            report.error(
                child.location,
                "a row or a column places its widgets itself; use width and height, not rect");
        }
        if (child.width && child.width->natural) {
            report.error(
                child.location,
                "only a height can be auto; give a width, or leave it out to share the space");
        }
        if (child.height && child.height->natural &&
            !child.widget->natural_height(yaml::max_side)) {
            report.error(
                child.location,
                fmt::format("this {} has no height of its own, so it cannot be auto", child.type));
        }
    }

    std::vector<Element> children_;
    Length gap_;
    Padding padding_;
    Justify justify_ = Justify::start;
    Alignment align_ = 0;
};

}  // namespace

extern const WidgetType row_widget{"row", "Places widgets side by side.", make_widget<Stack<true>>};
extern const WidgetType column_widget{"column", "Places widgets one under another.",
                                      make_widget<Stack<false>>};

}  // namespace vitrine::ui
