#include "ui/widgets/box_style.h"

#include <cmath>

namespace vitrine::ui {
namespace {

yaml::Keys border_keys(Border& border) {
    return {
        key("width", border.width, yaml::number(0, yaml::max_side), "In pixels"),
        key("color", border.color, color(), "The colour of the line"),
    };
}

// Darker; or, for what is dark or faint already, lighter and more solid.
Color when_pressed(Color color) {
    if (color.alpha < 128) {
        return color.alpha == 0 ? Color{128, 128, 128, 64}
                                : Color{color.red, color.green, color.blue,
                                        static_cast<uint8_t>(color.alpha + 48)};
    }
    const int towards = color.red + color.green + color.blue < 240 ? 255 : 0;
    const auto moved = [&](uint8_t level) {
        return static_cast<uint8_t>(std::lround(std::lerp(level, towards, 0.2)));
    };
    return {moved(color.red), moved(color.green), moved(color.blue), color.alpha};
}

}  // namespace

yaml::ValueType<Border> border() {
    return yaml::record("{ width, color }", "a border", border_keys);
}

void draw_bordered(DrawRecorder& recorder, const Box& box, Length radius,
                   const std::optional<Border>& border,
                   const std::function<void(const Box&, double)>& fill) {
    const double outer = radius.of(std::min(box.width, box.height));
    const bool bordered = border && border->width > 0;

    // The fill's soft edge would show as a halo round an opaque border, so it stops under it.
    const double inset =
        bordered && border->color.alpha == 255 && outer > 0 ? border->width / 2 : 0;
    fill({box.x + inset, box.y + inset, box.width - 2 * inset, box.height - 2 * inset},
         std::max(outer - inset, 0.0));
    if (bordered) {
        recorder.outline(box, border->color, border->width, outer);
    }
}

void BoxStyle::draw(DrawRecorder& recorder, const Box& box, bool is_pressed) const {
    draw_bordered(recorder, box, radius, border, [&](const Box& inner, double inner_radius) {
        recorder.fill(inner, is_pressed ? pressed.value_or(when_pressed(background)) : background,
                      inner_radius);
    });
}

yaml::Keys box_style_keys(BoxStyle& box_style) {
    return {
        key("background", box_style.background, color(), "The colour behind the text"),
        key("pressed", box_style.pressed, color(),
            "The background while a finger is on it. Default: a shade of `background`"),
        key("radius", box_style.radius, length(),
            "The radius of the corners. A percentage is of the shorter side"),
        key("border", box_style.border, border(), "A line just inside the edge"),
    };
}

Color faded(Color color, double opacity) {
    color.alpha = static_cast<uint8_t>(std::lround(color.alpha * opacity));
    return color;
}

}  // namespace vitrine::ui
