#pragma once

#include <cairo.h>

#include "ui/style/values.h"

namespace vitrine::ui {

enum class Weather {
    clear,
    mostly_clear,
    partly_cloudy,
    cloudy,
    fog,
    drizzle,
    rain,
    showers,
    sleet,
    snow,
    thunder,
    wind,
};

struct WeatherColors {
    Color cloud{0xee, 0xf3, 0xf9, 255};  // also of snow, fog and wind
    Color sun{0xff, 0xc8, 0x3d, 255};    // also of the moon and lightning
    Color rain{0x5a, 0xb8, 0xff, 255};
};

// Draws an icon in the square from 0, 0 to 100, 100. At night the moon takes the sun's place.
void draw_weather(cairo_t* cairo, Weather weather, bool is_night, const WeatherColors& colors);

}  // namespace vitrine::ui
