// Touches a layout on the virtual panel, in real time. For each press and release it prints the
// milliseconds until the layer has logged a commit.

#include <fmt/core.h>

#include <random>
#include <thread>

#include "base/environment.h"
#include "display/cpu/renderer.h"
#include "display/vulkan/renderer.h"
#include "runtime/event_loop.h"
#include "runtime/sign.h"

int main(int argc, char** argv) {
    using namespace vitrine;
    using namespace std::chrono_literals;
    using Type = ui::InputEvent::Type;
    if (argc < 5) {
        fmt::print(stderr, "usage: touch LAYER_FOLDER LAYOUT X Y [X Y]...\n");
        return 2;
    }
    const vulkan::Options options{.layer_folder = argv[1], .panel = "virtual", .capture = "."};
    vulkan::export_options(options);
    runtime::Sign sign(
        argv[2], {"cache", [] { return true; }}, runtime::system_time(), [&](const ui::Layout&) {
            return runtime::Renderers([&] {
                return environment_variable("VITRINE_RENDERER") == "cpu"
                           ? cpu::open_renderer(options.layer_folder / "../../vitrine/panels")
                           : vulkan::open_renderer(options);
            });
        });

    // False for an event that changes nothing, such as letting go of a key that turned the page.
    const auto until_commit = [&] {
        const uintmax_t logged = std::filesystem::file_size("commits.jsonl");
        const Instant deadline = monotonic_now() + 1s;
        std::ignore = sign.step(runtime::system_time());
        while (std::filesystem::file_size("commits.jsonl") == logged) {
            if (monotonic_now() > deadline) {
                return false;
            }
            std::this_thread::sleep_for(100us);
        }
        return true;
    };
    until_commit();

    std::mt19937 random(
        1);  // NOLINT(cert-msc51-cpp): touches at any phase of a refresh, alike each run
    for (int index = 3; index + 1 < argc; index += 2) {
        for (const Type type : {Type::press, Type::release}) {
            std::this_thread::sleep_for(std::chrono::microseconds(60'000 + random() % 40'000));
            std::ignore = sign.step(runtime::system_time());  // as the loop would have meanwhile
            const Instant touched = monotonic_now();
            sign.handle({.x = std::stod(argv[index]), .y = std::stod(argv[index + 1])},
                        runtime::system_time());
            sign.handle({.type = type}, runtime::system_time());
            if (until_commit()) {
                const std::chrono::duration<double, std::milli> delay = monotonic_now() - touched;
                fmt::print("{}\n", delay.count());
            }
        }
    }
}
