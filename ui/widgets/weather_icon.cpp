#include <algorithm>

#include "base/strings.h"
#include "ui/model/widget.h"
#include "ui/paint/cairo_stamp.h"
#include "ui/widgets/weather_art.h"

namespace vitrine::ui {
namespace {

struct WmoRange {
    int first;
    int last;
    Weather weather;
};

// Open-Meteo uses 0 to 3 for the cloud cover, and some codes of each later range.
constexpr std::array<WmoRange, 14> wmo_ranges{{
    {0, 0, Weather::clear},
    {1, 1, Weather::mostly_clear},
    {2, 2, Weather::partly_cloudy},
    {3, 3, Weather::cloudy},
    {40, 49, Weather::fog},
    {50, 55, Weather::drizzle},
    {56, 57, Weather::sleet},
    {58, 65, Weather::rain},
    {66, 69, Weather::sleet},
    {70, 79, Weather::snow},
    {80, 82, Weather::showers},
    {83, 84, Weather::sleet},
    {85, 90, Weather::snow},
    {91, 99, Weather::thunder},
}};

// The icons' own names are followed by the other states of Home Assistant's weather entities.
constexpr std::array<std::pair<std::string_view, Weather>, 24> weather_names{{
    {"clear", Weather::clear},
    {"mostly-clear", Weather::mostly_clear},
    {"partly-cloudy", Weather::partly_cloudy},
    {"cloudy", Weather::cloudy},
    {"fog", Weather::fog},
    {"drizzle", Weather::drizzle},
    {"rain", Weather::rain},
    {"showers", Weather::showers},
    {"sleet", Weather::sleet},
    {"snow", Weather::snow},
    {"thunder", Weather::thunder},
    {"wind", Weather::wind},
    {"sunny", Weather::clear},
    {"clear-night", Weather::clear},
    {"partlycloudy", Weather::partly_cloudy},
    {"rainy", Weather::rain},
    {"pouring", Weather::rain},
    {"snowy-rainy", Weather::sleet},
    {"hail", Weather::sleet},
    {"snowy", Weather::snow},
    {"lightning", Weather::thunder},
    {"lightning-rainy", Weather::thunder},
    {"windy", Weather::wind},
    {"windy-variant", Weather::wind},
}};

struct WeatherCode {
    std::string typed;  // in small letters
    Weather weather = Weather::clear;
};

WeatherCode read_weather_code(const yaml::Node& node, yaml::Report& /*report*/) {
    const std::string typed = lowercase(node.text);
    const std::optional<double> number = parse_number(typed);
    for (const WmoRange& range : wmo_ranges) {
        if (number && *number >= range.first && *number <= range.last) {
            return {typed, range.weather};
        }
    }
    for (const auto& [name, weather] : weather_names) {
        if (name == typed) {
            return {typed, weather};
        }
    }
    yaml::reject(node,
                 "a WMO weather code (0 to 3, or 40 to 99), or a name such as clear, "
                 "partly-cloudy, rain or snow");
}

yaml::ValueType<WeatherCode> weather_code() {
    return {"WMO code or name", read_weather_code,
            [](yaml::Json& json, const WeatherCode& code) { yaml::print_text(json, code.typed); }};
}

class WeatherIconWidget : public Widget {
public:
    yaml::Keys keys() override {
        return {
            key("code", code_, weather_code(),
                "A WMO code as Open-Meteo gives it, a weather state of Home Assistant, or one of "
                "`clear`, `mostly-clear`, `partly-cloudy`, `cloudy`, `fog`, `drizzle`, `rain`, "
                "`showers`, `sleet`, `snow`, `thunder` and `wind`")
                .required(),
            key("night", night_, expression(),
                "While this condition holds, the moon takes the place of the sun"),
            key("color", colors_.cloud, color(), "The colour of clouds, snow, fog and wind"),
            key("sun", colors_.sun, color(), "The colour of the sun, the moon and lightning"),
            key("rain", colors_.rain, color(), "The colour of rain"),
        };
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& /*layout*/) const override {
        return width;
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        if (!code_) {
            return;
        }
        const bool is_night = code_->typed == "clear-night" || (night_ && night_->holds(context));
        const double side = std::min(box.width, box.height);
        const Box square{box.x + (box.width - side) / 2, box.y + (box.height - side) / 2, side,
                         side};
        stamp_with_cairo(recorder, square, [&](cairo_t* cairo) {
            cairo_translate(cairo, square.x, square.y);
            cairo_scale(cairo, side / 100, side / 100);
            draw_weather(cairo, code_->weather, is_night, colors_);
        });
    }

private:
    std::optional<WeatherCode> code_;
    std::optional<Expression> night_;
    WeatherColors colors_;
};

}  // namespace

extern const WidgetType weather_icon_widget = widget_type<WeatherIconWidget>(
    "weather_icon", "One of twelve built-in weather icons, chosen by a code or a name.");

}  // namespace vitrine::ui
