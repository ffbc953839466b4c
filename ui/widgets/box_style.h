#pragma once

#include "ui/model/widget.h"

// The filled, rounded and bordered rectangle of boxes and controls.
namespace vitrine::ui {

struct Border {
    double width = 1;
    Color color = white;
};

[[nodiscard]] yaml::ValueType<Border> border();

// Calls `fill` with the box and radius that lie under the border, then draws that.
void draw_bordered(DrawRecorder& recorder, const Box& box, Length radius,
                   const std::optional<Border>& border,
                   const std::function<void(const Box&, double)>& fill);

inline constexpr Color default_accent{37, 99, 235, 255};
inline constexpr Color default_surface{255, 255, 255, 28};

struct BoxStyle {
    Color background = default_surface;
    std::optional<Color> pressed;
    Length radius{16};
    std::optional<Border> border;

    void draw(DrawRecorder& recorder, const Box& box, bool is_pressed) const;
};

[[nodiscard]] yaml::Keys box_style_keys(BoxStyle& box_style);

[[nodiscard]] Color faded(Color color, double opacity);

}  // namespace vitrine::ui
