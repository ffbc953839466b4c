#include "ui/loader/widget_registry.h"

#include <array>

namespace vitrine::ui {

// Each is defined in the file of its widget.
// NOLINTBEGIN(readability-redundant-declaration): only a unity build has seen them before
extern const WidgetType analog_clock_widget, box_widget, button_widget, chart_widget, clock_widget,
    column_widget, countdown_widget, gauge_widget, grid_widget, image_widget, input_widget,
    keyboard_widget, list_widget, progress_widget, qr_widget, row_widget, slideshow_widget,
    sparkline_widget, table_widget, text_widget, ticker_widget, toggle_widget, video_widget,
    weather_icon_widget, web_widget;
// NOLINTEND(readability-redundant-declaration)

std::span<const WidgetType> widget_types() {
    static const std::array types{
        box_widget,       row_widget,    column_widget,       grid_widget,
        text_widget,      ticker_widget, image_widget,        video_widget,
        slideshow_widget, web_widget,    clock_widget,        analog_clock_widget,
        countdown_widget, table_widget,  chart_widget,        sparkline_widget,
        progress_widget,  gauge_widget,  weather_icon_widget, qr_widget,
        button_widget,    list_widget,   toggle_widget,       input_widget,
        keyboard_widget,
    };
    return types;
}

}  // namespace vitrine::ui
