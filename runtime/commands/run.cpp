#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/commands/common.h"
#include "runtime/event_loop.h"
#include "runtime/service/supervisor.h"
#include "runtime/sign.h"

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
    const yaml::Json json{
        {"renderer", player.renderer_name()},         {"frames", stats.frames},
        {"pixels_painted", stats.pixels_painted},     {"pixels_presented", stats.pixels_presented},
        {"missed_refreshes", stats.missed_refreshes}, {"recoveries", stats.recoveries}};
    replace_file(file, json.dump() + '\n');
}

}  // namespace

void run_command(const Arguments& arguments) {
    const std::optional<ui::Time> start = time_argument(arguments);
    const std::optional<ui::Duration> duration = duration_argument(arguments);
    EventLoop loop;
    Supervisor supervisor;

    // A virtual panel is on somebody's desk, where the time is right.
    const bool time_is_given = start || !arguments.panel.empty();
    const SignOptions options{
        cache_folder(arguments), [=] { return time_is_given || system_clock_is_right(); },
        arguments.state, arguments.panel.empty() && secure_getenv("VITRINE_PANEL") == nullptr};
    Sign sign(arguments.file, options, time_or_now(arguments), [&](const ui::Layout& layout) {
        return [vulkan = prepare_vulkan(arguments, layout.screens)] {
            return vulkan::open_renderer(vulkan);
        };
    });

    // With --at, the sign's clock runs this far ahead of the system's, and is set again at the
    // first frame so that the time spent starting does not count.
    const auto offset_now = [&] { return start ? *start - system_time() : ui::Duration(0); };
    ui::Duration offset = offset_now();
    ui::Time due = sign.step(time_or_now(arguments));
    for (bool started = false;; due = sign.step(system_time() + offset)) {
        if (!started && sign.player().has_shown()) {
            started = true;
            offset = offset_now();
            if (duration) {
                loop.stop_after(*duration);
            }
        }
        supervisor.report(sign, system_time() + offset);

        std::vector<int> fds = sign.fds();
        fds.push_back(supervisor.fd());
        const Wake wake = loop.sleep_until(due == ui::never ? due : due - offset, fds);
        if (wake == Wake::stop) {
            break;
        }
        if (wake == Wake::reload) {
            supervisor.report_reloading();
            sign.reload(system_time() + offset);
        }
    }

    supervisor.report_stopping();
    if (!arguments.stats.empty()) {
        write_stats(arguments.stats, sign.player());
    }
}

}  // namespace vitrine::runtime
