#pragma once

#include <span>

#include "ui/model/element.h"

namespace vitrine::ui {

// The place that a container gives to one of its children.
struct LayoutSlot {
    Box box;                 // in the layer's pixels
    bool is_on_page = true;  // false while the container shows another page
    int64_t page_count = 1;  // how many pages the container turns

    bool operator==(const LayoutSlot&) const = default;
};

// A child, as its container sees it. A child with `for_each` appears once for each row.
class LayoutItem {
public:
    virtual ~LayoutItem() = default;

    // Its bound keys have their current values.
    [[nodiscard]] virtual const Element& element() const = 0;

    [[nodiscard]] virtual std::optional<double> natural_height(double width,
                                                               EvalContext& context) = 0;

    LayoutSlot slot;
};

// The context in which a widget is measured and a container places its children.
struct LayoutContext {
    EvalContext& inputs;
    std::span<LayoutItem* const> children;  // without the hidden ones that give up their place
    yaml::Report& report;

    // The layout is being checked, and there is no data yet.
    bool is_nominal = false;

    // The product of the page counts of the containers around this one.
    int64_t outer_pages = 1;
};

}  // namespace vitrine::ui
