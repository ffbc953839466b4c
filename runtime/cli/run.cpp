#include <fmt/core.h>
#include <malloc.h>

#include "base/environment.h"
#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/common.h"
#include "runtime/cli/remote_setup.h"
#include "runtime/cli/renderers.h"
#include "runtime/loop/sign_clock.h"
#include "runtime/systemd/notifier.h"

namespace vitrine::runtime {
namespace {

std::optional<Point> tile_argument(const Arguments& arguments) {
    if (arguments.tile.empty()) {
        return std::nullopt;
    }
    return Point{arguments.tile.at(0), arguments.tile.at(1)};
}

// A virtual panel is on somebody's desk, where the time is right and the keyboard is theirs.
SignOptions sign_options(const Arguments& arguments) {
    const bool time_is_given = !arguments.at.empty() || !arguments.panel.empty();
    return {
        .cache = cache_folder(arguments),
        .clock_is_right = [=] { return time_is_given || system_clock_is_right(); },
        .state = arguments.state,
        .use_input_devices =
            arguments.panel.empty() && environment_variable("VITRINE_PANEL").empty(),
        .tile = tile_argument(arguments),
    };
}

// Opening a layout or a screen leaves much behind, and a still sign never allocates again to make
// use of it.
void release_free_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void write_stats(const std::string& file, const OutputManager& output_manager) {
    Json json{{"renderer", output_manager.renderer_name()}};
    json.update(counts_of(output_manager.stats()));
    replace_file(file, json.dump() + '\n');
}

}  // namespace

void run_command(const Arguments& arguments) {
    const std::optional<Time> start = time_argument(arguments);
    const std::optional<Duration> duration = duration_argument(arguments, "--for");
    EventLoop loop;
    SystemdNotifier notifier;

    RemoteSetup setup(arguments);
    SignOptions options = sign_options(arguments);
    options.deployed = setup.remote().deployed();
    Sign sign(arguments.file, options, time_or_now(arguments), renderers_for(arguments));
    setup.connect(sign);
    RemoteControl& remote = setup.remote();

    // With --at, the clock is set again at the first frame, so that starting takes none of its
    // time.
    SignClock clock;
    clock.set(start);
    Time due = remote.step(sign, time_or_now(arguments));
    int64_t openings = 0;
    for (bool started = false;; due = remote.step(sign, clock.now())) {
        if (openings != sign.output_manager().stats().openings) {
            openings = sign.output_manager().stats().openings;
            release_free_memory();
        }
        if (!started && sign.output_manager().has_shown()) {
            started = true;
            clock.set(start);
            if (duration) {
                loop.stop_after(*duration);
            }
        }
        notifier.report(sign, clock.now());

        std::vector<int> fds = sign.fds();
        fds.insert(fds.end(), {notifier.fd(), remote.fd()});
        const Wake wake = loop.sleep_until(clock.to_system(due), fds);
        sign.set_quiet(!loop.heard_more_than(sign.output_manager().event_fd()));
        if (wake == Wake::stop) {
            break;
        }
        if (wake == Wake::reload) {
            notifier.report_reloading();
            sign.reload(clock.now());
        }
    }

    notifier.report_stopping();
    remote.stop(clock.now());
    if (!arguments.stats.empty()) {
        write_stats(arguments.stats, sign.output_manager());
    }
}

}  // namespace vitrine::runtime
