#include <fmt/core.h>
#include <malloc.h>

#include "base/environment.h"
#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "runtime/cli/remote_setup.h"
#include "runtime/cli/renderers.h"
#include "runtime/loop/event_loop.h"
#include "runtime/systemd/notifier.h"

namespace vitrine::runtime {
namespace {

struct RunFlags {
    LayoutFlags layout;
    DisplayFlags display;
    RemoteFlags remote;
    std::string duration;
    std::string state;
    std::string stats;
    std::vector<int> tile;
};

std::optional<Point> tile_argument(const RunFlags& flags) {
    if (flags.tile.empty()) {
        return std::nullopt;
    }
    return Point{flags.tile.at(0), flags.tile.at(1)};
}

// A virtual panel runs on a desktop computer, whose clock is right and whose keyboard must not be
// taken.
SignOptions sign_options(const RunFlags& flags) {
    const bool time_is_given = !flags.layout.at.empty() || !flags.display.panel.empty();
    return {
        .cache = flags.layout.cache_folder(),
        .clock_is_right = [=] { return time_is_given || system_clock_is_right(); },
        .state = flags.state,
        .use_input_devices =
            flags.display.panel.empty() && environment_variable("VITRINE_PANEL").empty(),
        .tile = tile_argument(flags),
    };
}

// Opening a layout or a screen leaves much free memory in the heap, which a still sign never
// reuses.
void release_free_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void release_memory_after_each_layout(EventLoop& loop, const Sign& sign) {
    loop.add_step(EventLoop::Phase::after_frame, [&sign, seen = int64_t{0}](Time) mutable {
        const int64_t layouts_shown = sign.output_manager().stats().layouts_shown;
        if (std::exchange(seen, layouts_shown) != layouts_shown) {
            release_free_memory();
        }
        return never;
    });
}

// Both --at and --for count from the first frame, so that starting takes none of their time.
void start_clocks_at_first_frame(EventLoop& loop, const Sign& sign, std::optional<Time> start,
                                 std::optional<Duration> duration) {
    loop.add_step(EventLoop::Phase::after_frame,
                  [&loop, &sign, start, duration, started = false](Time) mutable {
                      if (!started && sign.output_manager().has_shown()) {
                          started = true;
                          loop.clock().set(start);
                          if (duration) {
                              loop.stop_after(*duration);
                          }
                      }
                      return never;
                  });
}

void write_stats(const std::string& file, const OutputManager& output_manager) {
    Json json{{"renderer", output_manager.renderer_name()}};
    json.update(counts_of(output_manager.stats()));
    replace_file(file, json.dump() + '\n');
}

void run_command(const RunFlags& flags) {
    const std::optional<Time> start = flags.layout.time();
    const std::optional<Duration> duration = parse_duration_flag(flags.duration, "--for");
    EventLoop loop;
    SystemdNotifier notifier;

    RemoteSetup setup(flags.remote, flags.layout.file, flags.state);
    SignOptions options = sign_options(flags);
    options.deployed = setup.remote().deployed();
    options.replacements = setup.state().root.empty() ? "" : setup.state().replacements();
    Sign sign(flags.layout.file, options, flags.layout.time_or_now(), renderers_for(flags.display));
    setup.connect(sign);
    RemoteControl& remote = setup.remote();

    sign.attach(loop);
    remote.attach(loop, sign);
    start_clocks_at_first_frame(loop, sign, start, duration);
    release_memory_after_each_layout(loop, sign);
    notifier.attach(loop, sign);
    loop.on_reload([&](Time now) {
        notifier.report_reloading();
        sign.reload(now);
    });

    loop.clock().set(start);
    loop.run(flags.layout.time_or_now());

    notifier.report_stopping();
    remote.stop(loop.clock().now());
    if (!flags.stats.empty()) {
        write_stats(flags.stats, sign.output_manager());
    }
}

}  // namespace

void add_run_command(CLI::App& app) {
    const auto [command, flags] =
        add_command(app,
                    {"run", "Show the sign and follow its files, until SIGTERM or SIGINT",
                     "vitrine run lobby.yaml --panel rpi4 --for 5s --capture out"},
                    run_command);
    add_layout_file(command, flags.layout);
    add_display_flags(command, flags.display);
    command
        .add_option("--for", flags.duration,
                    "Stop this long after the first frame, such as 500ms, 10s or 2h")
        ->type_name("DURATION");
    add_time_flag(command, flags.layout, "The time of the first frame");
    add_cache_flag(command, flags.layout);
    command
        .add_option("--state", flags.state,
                    "Keep uploads, paired browsers and the last good layout here. If FILE is "
                    "broken at the start, the sign shows that layout, or else the error")
        ->envname("STATE_DIRECTORY")
        ->type_name("DIR");
    command
        .add_option("--capture", flags.display.capture,
                    "Write commits.jsonl, and a virtual panel's screen.png, here")
        ->type_name("DIR");
    command
        .add_option("--stats", flags.stats, "At exit, write counts of frames and pixels as JSON")
        ->type_name("FILE");
    command
        .add_option("--tile", flags.tile, "This screen's part of the layout's wall, counted from 0")
        ->delimiter(',')
        ->expected(2)
        ->allow_extra_args(false)
        ->type_name("COLUMN,ROW");
    add_remote_flags(command, flags.remote);
}

}  // namespace vitrine::runtime
