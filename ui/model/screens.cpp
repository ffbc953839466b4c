#include "ui/model/screens.h"

#include <fmt/core.h>

#include <set>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

using yaml::Json;
using yaml::Node;
using yaml::Report;

constexpr int most_pixel_shift = 64;

yaml::ValueType<Point> tile_position() {
    return {
        "[column, row]",
        [](const Node& node, Report& report) {
            if (node.items.size() != 2) {
                yaml::reject(node, "[column, row], counted from 0");
            }
            const yaml::ValueType<int> index = yaml::integer(0, yaml::max_side);
            return Point{index.read(*node.items[0], report), index.read(*node.items[1], report)};
        },
        [](Json& json, const Point& tile) {
            yaml::print_number(yaml::append_to(json), tile.x);
            yaml::print_number(yaml::append_to(json), tile.y);
        }};
}

yaml::ValueType<SelfRefresh> self_refresh() {
    return {"auto, true or false",
            [](const Node& node, Report& report) {
                if (lowercase(node.text) == "auto") {
                    return SelfRefresh::automatic;
                }
                try {
                    return yaml::boolean().read(node, report) ? SelfRefresh::on : SelfRefresh::off;
                } catch (const BadInput&) {
                    yaml::reject(node, "auto, true or false");
                }
            },
            [](Json& json, SelfRefresh value) {
                value == SelfRefresh::automatic
                    ? yaml::print_text(json, "auto")
                    : yaml::boolean().print(json, value == SelfRefresh::on);
            }};
}

void check_content(const ScreenSetup& screen, const std::optional<Wall>& wall, Extent canvas,
                   Report& report) {
    if ((screen.layout ? 1 : 0) + (screen.area ? 1 : 0) + (screen.tile ? 1 : 0) > 1) {
        report.error(screen.location, "a display takes one of layout, area and tile");
    }
    if (screen.area && !whole(canvas).contains(*screen.area)) {
        report.error(screen.location, fmt::format("area {} is outside the canvas, which is {}",
                                                  to_string(*screen.area), to_string(canvas)));
    }
    if (screen.tile && !wall) {
        report.error(screen.location, "tile needs a wall, such as `wall: { grid: 2x1 }`");
    } else if (screen.tile && !Extent{screen.tile->x + 1, screen.tile->y + 1}.fits_in(wall->grid)) {
        report.error(screen.location,
                     fmt::format("tile [{}, {}] is outside the {} wall; tiles count from 0",
                                 screen.tile->x, screen.tile->y, to_string(wall->grid)));
    }
}

}  // namespace

yaml::Keys screen_keys(ScreenSetup& screen) {
    return {
        key("connector", screen.connector, yaml::text(),
            "The socket of this screen, as `vitrine displays` names it. Default: the first that is "
            "plugged in and not taken"),
        key("mode", screen.mode, yaml::video_mode(),
            "The resolution and refresh rate. Without this key, or while the screen does not offer "
            "it, the screen's preferred mode is used"),
        key("rotate", screen.rotate, yaml::rotation(),
            "Turns the picture clockwise, on top of the panel orientation that the kernel reports"),
        key("self_refresh", screen.self_refresh, self_refresh(),
            "Whether the screen keeps its picture, so that nothing need be sent while it is still"),
        key("power", screen.power, when(), "When the screen is on. Default: always"),
        key("cec", screen.cec, cec_choice(),
            "Switches a TV on and to standby with `power`, and selects the sign's input, over "
            "HDMI-CEC"),
        key("brightness", screen.brightness, brightness_rules(),
            "How bright the screen is. In a list, the first rule that holds decides, and the level "
            "is 1 while none does. Default: as the screen was found"),
        key("backlight", screen.backlight, backlight_choice(),
            "Which backlight `brightness` sets. With `true` it is found, and with `false` the "
            "picture is dimmed instead"),
        key("overscan", screen.overscan, overscan_length(),
            "A margin that is left black on each side, for a TV that cuts off the picture's edges"),
        key("pixel_shift", screen.pixel_shift, yaml::integer(0, most_pixel_shift),
            "The most pixels by which the picture drifts along each axis, against burn-in"),
        key("dither", screen.dither, dither_choice(),
            "Whether a panel with few shades mixes them to show the others. A name says which "
            "shades the panel has, if its driver does not"),
        key("layout", screen.layout, asset(),
            "Another layout file, which this screen shows instead"),
        key("area", screen.area, yaml::rectangle(),
            "The part of the canvas that this screen shows, in pixels"),
        key("tile", screen.tile, tile_position(),
            "This screen's place in the wall, counted from 0"),
    };
}

yaml::Keys wall_keys(Wall& wall) {
    return {
        key("grid", wall.grid, yaml::extent(),
            "How many columns and rows of screens there are, such as 2x2")
            .required(),
        key("bezel", wall.bezel, yaml::integer(0, 2000),
            "The gap between two neighbours' pictures, in a screen's pixels. That much of the "
            "canvas is hidden"),
    };
}

yaml::ValueType<ScreenSetup> screen_setup() {
    return yaml::with_location(yaml::record("display", "a display", screen_keys));
}

void check_screens(const std::vector<ScreenSetup>& screens, const std::optional<Wall>& wall,
                   Extent canvas, Report& report) {
    if (screens.size() > most_screens) {
        report.error(screens.back().location,
                     fmt::format("a layout has at most {} displays", most_screens));
    }
    if (wall && std::none_of(screens.begin(), screens.end(),
                             [](const ScreenSetup& one) { return one.tile; })) {
        report.warn(screens.front().location, "there is a wall, but no display has a tile");
    }
    std::set<std::string> connectors;
    for (const ScreenSetup& screen : screens) {
        if (!screen.connector.empty() && !connectors.insert(lowercase(screen.connector)).second) {
            report.error(screen.location,
                         fmt::format("connector {} is used twice", quote(screen.connector)));
        }
        check_content(screen, wall, canvas, report);
    }
}

}  // namespace vitrine::ui
