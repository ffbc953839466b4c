#pragma once

#include "ui/model/when.h"

namespace vitrine::ui {

class Widget;
struct WidgetType;

// A length that a row or a column gives to one of its widgets.
struct FlexLength {
    Length length;
    bool natural = false;  // "auto": as much as the content needs
};

// A widget in its place.
struct Element {
    std::string type;
    std::shared_ptr<Widget> widget;
    FileLocation location;

    std::optional<RelativeBox> rect;  // as written, and after `lay_out` as resolved
    std::optional<FlexLength> width;
    std::optional<FlexLength> height;
    std::optional<double> grow;
    When when;

    Box box;  // in the layer's pixels

    // Puts it at `where`, and its children inside it.
    void lay_out(const Box& where, yaml::Report& report);

    // Puts it where its `rect` says, for a parent that is not a row or a column.
    void lay_out_within(const Box& parent, yaml::Report& report);
};

// The keys that every widget has.
[[nodiscard]] yaml::Keys element_keys(Element& element);

[[nodiscard]] yaml::ValueType<std::vector<Element>> elements();

// The schema of any one widget. That of `elements` refers to it as #/definitions/widget.
void write_widget_schema(yaml::Json& json, std::span<const WidgetType> types);

}  // namespace vitrine::ui
