#pragma once

#include "ui/model/repetition.h"
#include "ui/model/when.h"

namespace vitrine::ui {

class Widget;
struct WidgetType;

// A length that a row, a column or a grid gives to one of its widgets.
struct FlexLength {
    Length length;
    bool natural = false;  // "auto": as much as the content needs
};

// A widget together with the keys that every widget has. It is a description: a scene makes a
// WidgetNode of it for each screen and each row.
struct Element {
    const WidgetType* type = nullptr;  // null for one that an author cannot write
    std::string type_name;
    std::shared_ptr<const Widget> widget;  // its bound keys have their defaults
    FileLocation location;

    std::optional<RelativeBox> rect;
    std::optional<FlexLength> width;
    std::optional<FlexLength> height;
    std::optional<double> grow;
    double opacity = 1;
    When when;
    std::optional<bool> collapse;
    Repetition repetition;
    Bindings bindings;

    // A required key has no value, so the widget must not be drawn.
    bool is_incomplete = false;

    // Where it lies in its layer before there is any data. `vitrine check --json` prints this.
    Box nominal_box;

    [[nodiscard]] bool is_repeated() const { return repetition.rows.has_value(); }
    [[nodiscard]] bool collapses() const { return collapse.value_or(is_repeated()); }
};

using Elements = std::vector<std::shared_ptr<const Element>>;

// A copy whose bound keys have these values.
[[nodiscard]] Element bound_copy(const Element& element, const Bindings::Values& values,
                                 yaml::Report& report);

// The keys that every widget has.
[[nodiscard]] yaml::Keys element_keys(Element& element);

[[nodiscard]] yaml::ValueType<Elements> elements();

// The schema of any one widget. That of `elements` refers to it as #/definitions/widget.
void write_widget_schema(yaml::Json& json, std::span<const WidgetType> types);

}  // namespace vitrine::ui
