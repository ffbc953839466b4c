#include "ui/widgets/weather_art.h"

#include <cmath>
#include <numbers>

#include "ui/paint/draw_recorder.h"
#include "ui/text/glyph.h"

namespace vitrine::ui {
namespace {

constexpr double half_turn = std::numbers::pi;

// The parts that the icons are made of. Each part clears a gap around itself, so that the icons
// stay legible in a single colour.
class WeatherPainter {
public:
    WeatherPainter(cairo_t* cairo, bool is_night, const WeatherColors& colors)
        : cairo_(cairo), is_night_(is_night), colors_(colors) {}

    // The sun with its rays, or the moon, within `reach` of the centre.
    void luminary(PointF centre, double reach) const {
        set_source(cairo_, colors_.sun);
        if (is_night_) {
            disc(centre, reach * 0.78);
            cairo_fill(cairo_);
            disc({centre.x + reach * 0.42, centre.y - reach * 0.34}, reach * 0.64);
            erase(0);
            cairo_new_path(cairo_);
            return;
        }
        disc(centre, reach * 0.5);
        cairo_fill(cairo_);
        for (int ray = 0; ray < 8; ++ray) {
            const double x = std::cos(ray * half_turn / 4) * reach;
            const double y = std::sin(ray * half_turn / 4) * reach;
            segment({centre.x + x * 0.72, centre.y + y * 0.72},
                    {centre.x + x * 0.93, centre.y + y * 0.93});
        }
        stroke(colors_.sun, reach * 0.14);
    }

    // `base` is the middle of its flat underside. At a scale of 1 it is 80 wide and 50 high.
    void cloud(PointF base, double scale, double opacity = 1) const {
        const auto puff = [&](double x, double y, double radius) {
            disc({base.x + x * scale, base.y - y * scale}, radius * scale);
        };
        puff(-25, 15, 15);
        puff(-6, 29, 21);
        puff(22, 18, 18);
        cairo_rectangle(cairo_, base.x - 25 * scale, base.y - 18 * scale, 47 * scale, 18 * scale);
        erase(7);
        Color paint = colors_.cloud;
        paint.alpha = static_cast<uint8_t>(paint.alpha * opacity);
        set_source(cairo_, paint);
        cairo_fill(cairo_);
    }

    void raindrop(PointF top, double length) const {
        segment(top, {top.x - length * 0.35, top.y + length});
        stroke(colors_.rain, 5.5);
    }

    void snowflake(PointF centre) const {
        for (int arm = 0; arm < 3; ++arm) {
            const double x = std::sin(arm * half_turn / 3) * 7;
            const double y = std::cos(arm * half_turn / 3) * 7;
            segment({centre.x - x, centre.y - y}, {centre.x + x, centre.y + y});
        }
        stroke(colors_.cloud, 2.8);
    }

    void lightning() const {
        for (const PointF corner :
             {PointF{50, 46}, {37, 73}, {49, 73}, {44, 95}, {66, 64}, {54, 64}, {61, 46}}) {
            cairo_line_to(cairo_, corner.x, corner.y);
        }
        cairo_close_path(cairo_);
        erase(7);
        set_source(cairo_, colors_.sun);
        cairo_fill(cairo_);
    }

    void fog_bands() const {
        segment({16, 73}, {72, 73});
        segment({82, 73}, {86, 73});
        segment({32, 86}, {78, 86});
        segment({20, 86}, {22, 86});
        stroke(colors_.cloud, 5.5);
    }

    void gusts() const {
        cairo_move_to(cairo_, 18, 38);
        cairo_arc_negative(cairo_, 52, 27, 11, half_turn / 2, -half_turn * 0.9);
        cairo_move_to(cairo_, 9, 52);
        cairo_arc_negative(cairo_, 79, 41, 11, half_turn / 2, -half_turn * 0.8);
        cairo_move_to(cairo_, 24, 66);
        cairo_arc(cairo_, 62, 76, 10, -half_turn / 2, half_turn * 0.9);
        stroke(colors_.cloud, 6);
    }

private:
    void disc(PointF centre, double radius) const {
        cairo_new_sub_path(cairo_);
        cairo_arc(cairo_, centre.x, centre.y, radius, 0, 2 * half_turn);
    }

    void segment(PointF from, PointF to) const {
        cairo_move_to(cairo_, from.x, from.y);
        cairo_line_to(cairo_, to.x, to.y);
    }

    void stroke(Color paint, double width) const {
        set_source(cairo_, paint);
        cairo_set_line_width(cairo_, width);
        cairo_stroke(cairo_);
    }

    // Clears the path and a line of this width along it, and keeps the path.
    void erase(double width) const {
        cairo_set_operator(cairo_, CAIRO_OPERATOR_CLEAR);
        cairo_set_line_width(cairo_, width);
        cairo_stroke_preserve(cairo_);
        cairo_fill_preserve(cairo_);
        cairo_set_operator(cairo_, CAIRO_OPERATOR_OVER);
    }

    cairo_t* cairo_;
    bool is_night_;
    WeatherColors colors_;
};

// What falls from, or hangs under, a cloud in the top of the icon.
void draw_under_cloud(const WeatherPainter& painter, Weather weather) {
    if (weather == Weather::fog) {
        painter.fog_bands();
        return;
    }
    if (weather == Weather::thunder) {
        painter.raindrop({28, 71}, 14);
        painter.raindrop({77, 71}, 14);
        painter.lightning();
        return;
    }
    for (const int column : {-1, 0, 1}) {
        const double x = 50 + 21 * column;
        if (weather == Weather::snow || (weather == Weather::sleet && column == 0)) {
            painter.snowflake({x, column == 0 ? 85.0 : 76.0});
        } else if (weather == Weather::drizzle) {
            painter.raindrop({x + 3, 72}, 2);
            painter.raindrop({x - 2, 85}, 2);
        } else {
            painter.raindrop({x + 3, 72}, column == 0 ? 20 : 14);
        }
    }
}

}  // namespace

void draw_weather(cairo_t* cairo, Weather weather, bool is_night, const WeatherColors& colors) {
    const WeatherPainter painter(cairo, is_night, colors);
    switch (weather) {
    case Weather::clear:
        painter.luminary({50, 50}, 44);
        break;
    case Weather::mostly_clear:
        painter.luminary({46, 45}, 40);
        painter.cloud({68, 84}, 0.62);
        break;
    case Weather::partly_cloudy:
        painter.luminary({35, 38}, 31);
        painter.cloud({57, 81}, 0.92);
        break;
    case Weather::cloudy:
        painter.cloud({65, 56}, 0.72, 0.55);
        painter.cloud({45, 79}, 0.98);
        break;
    case Weather::wind:
        painter.gusts();
        break;
    case Weather::showers:
        painter.luminary({29, 28}, 25);
        painter.cloud({55, 63}, 0.86);
        draw_under_cloud(painter, weather);
        break;
    default:
        painter.cloud({50, 62}, 1.02);
        draw_under_cloud(painter, weather);
    }
}

}  // namespace vitrine::ui
