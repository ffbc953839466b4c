#include "ui/model/screens.h"

#include <fmt/core.h>

#include <set>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

using yaml::Json;
using yaml::Node;
using yaml::Report;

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
            "As `vitrine displays` names it. Default: the first that is plugged in and not taken"),
        key("mode", screen.mode, yaml::video_mode(),
            "Default, and while this is not offered: the screen's preferred mode"),
        key("rotate", screen.rotate, yaml::rotation(),
            "Turns the picture clockwise, on top of the panel orientation that the kernel reports"),
        key("self_refresh", screen.self_refresh, self_refresh(),
            "Whether the screen keeps its picture, so that presents are persistent"),
        key("power", screen.power, when(), "When the screen is on. Default: always"),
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
        key("grid", wall.grid, yaml::extent(), "Columns by rows, such as 2x2").required(),
        key("bezel", wall.bezel, yaml::integer(0, 2000),
            "The gap between two neighbours' pictures, in a screen's pixels. That much is hidden"),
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
