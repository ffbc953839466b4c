#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/commands/common.h"
#include "runtime/event_loop.h"
#include "runtime/player.h"

namespace vitrine::runtime {
namespace {

std::optional<ui::Duration> duration_argument(const Arguments& arguments) {
    const std::optional<ui::Duration> duration = ui::parse_duration(arguments.duration);
    if (!duration && !arguments.duration.empty()) {
        throw BadInput({},
                       fmt::format("--for: expected a duration such as 500ms, 10s or 2h, found {}",
                                   quote(arguments.duration)));
    }
    return duration;
}

void write_stats(const std::string& file, const Player& player) {
    const Stats& stats = player.stats();
    const yaml::Json json{{"renderer", player.renderer_name()},
                          {"frames", stats.frames},
                          {"pixels_painted", stats.pixels_painted},
                          {"pixels_presented", stats.pixels_presented},
                          {"recoveries", stats.recoveries}};
    replace_file(file, json.dump() + '\n');
}

}  // namespace

void run_command(const Arguments& arguments) {
    const std::optional<ui::Time> start = time_argument(arguments);
    const std::optional<ui::Duration> duration = duration_argument(arguments);
    EventLoop loop;
    const std::shared_ptr<const ui::Layout> layout = load_sign(arguments);
    const vulkan::Options options = prepare_vulkan(arguments, layout->screens);
    Player player(layout, [&] { return vulkan::open_renderer(options); });

    // With --at, the sign's clock runs this far ahead of the system's, and is set again at the
    // first frame so that the time spent starting does not count.
    const auto offset_now = [&] { return start ? *start - system_time() : ui::Duration(0); };
    ui::Duration offset = offset_now();
    ui::Time due = player.step(start.value_or(system_time()));
    for (bool started = false;; due = player.step(system_time() + offset)) {
        if (!started && player.has_shown()) {
            started = true;
            offset = offset_now();
            if (duration) {
                loop.stop_after(*duration);
            }
        }
        const int events = player.event_fd();
        if (!loop.sleep_until(due == ui::never ? due : due - offset, {&events, 1})) {
            break;
        }
    }

    if (!arguments.stats.empty()) {
        write_stats(arguments.stats, player);
    }
}

}  // namespace vitrine::runtime
