#include <array>

#include "ui/widgets/widget.h"

namespace vitrine::ui {

// Each is defined in the file of its widget.
extern const WidgetType box_widget, clock_widget, column_widget, image_widget, row_widget,
    text_widget;

std::span<const WidgetType> widget_types() {
    static const std::array types{box_widget,   text_widget, image_widget,
                                  clock_widget, row_widget,  column_widget};
    return types;
}

}  // namespace vitrine::ui
