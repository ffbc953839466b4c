#pragma once

#include "ui/model/screen_values.h"

namespace vitrine::ui {

inline constexpr size_t most_screens = 16;

enum class SelfRefresh { automatic, on, off };

// What a layout asks of one screen.
struct ScreenSetup {
    std::string connector;  // empty for any
    std::optional<Mode> mode;
    Rotation rotate = Rotation::none;
    SelfRefresh self_refresh = SelfRefresh::automatic;

    When power;
    DeviceChoice cec;
    std::vector<BrightnessRule> brightness;  // empty to leave the screen as it is
    DeviceChoice backlight{.enabled = true};
    Length overscan;
    int pixel_shift = 0;
    DitherChoice dither;

    // A screen has at most one of these. With none, it shows the whole canvas.
    std::optional<Asset> layout;
    std::optional<Rect> area;
    std::optional<Point> tile;  // column and row, from 0

    FileLocation location;
};

// Equal screens in a grid, which together show the canvas.
struct Wall {
    Extent grid{1, 1};  // columns and rows
    int bezel = 0;      // the gap between neighbours' pictures, in a screen's pixels
};

[[nodiscard]] yaml::Keys screen_keys(ScreenSetup& screen);
[[nodiscard]] yaml::Keys wall_keys(Wall& wall);
[[nodiscard]] yaml::ValueType<ScreenSetup> screen_setup();

void check_screens(const std::vector<ScreenSetup>& screens, const std::optional<Wall>& wall,
                   Extent canvas, yaml::Report& report);

}  // namespace vitrine::ui
