// Touches a layout on the virtual panel, in real time. For each press and release it prints the
// milliseconds until the layer has logged a commit.

#include <fmt/core.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <random>
#include <thread>

#include "base/environment.h"
#include "display/render_cpu/renderer.h"
#include "display/render_vulkan/renderer.h"
#include "runtime/loop/event_loop.h"
#include "runtime/sign/sign.h"

int main(int argc, char** argv) try {
    using namespace vitrine;
    using namespace std::chrono_literals;
    using Type = ui::InputEvent::Type;
    using Seconds = std::chrono::duration<double>;
    if (argc < 5) {
        fmt::print(stderr, "usage: touch LAYER_FOLDER LAYOUT X Y [X Y]...\n");
        return 2;
    }
    const vulkan::Options options{.layer_folder = argv[1], .panel = "virtual", .capture = "."};
    vulkan::export_options(options);
    runtime::Sign sign(
        argv[2], {"cache", [] { return true; }}, runtime::system_time(), [&](const ui::Layout&) {
            return runtime::RendererFailover([&] {
                return environment_variable("VITRINE_RENDERER") == "cpu"
                           ? cpu::open_renderer(options.layer_folder / "../../vitrine/panels")
                           : vulkan::open_renderer(options);
            });
        });

    // Its time comes from the log, since watching closely would take a core from the painter. There
    // is none for an event that changes nothing, such as letting go of a key that turned the page.
    const auto next_commit = [&]() -> std::optional<Seconds> {
        std::ifstream log("commits.jsonl", std::ios::ate);
        std::ignore = sign.step(runtime::system_time());
        std::string line;
        for (int look = 0; look < 20 && !std::getline(log, line); ++look) {
            log.clear();
            std::this_thread::sleep_for(50ms);
        }
        if (line.empty()) {
            return std::nullopt;
        }
        return Seconds(nlohmann::json::parse(line).at("unix_time").get<double>());
    };
    next_commit();

    // NOLINTNEXTLINE(cert-msc51-cpp): touches at any phase of a refresh, alike each run
    std::mt19937 random(1);
    for (int index = 3; index + 1 < argc; index += 2) {
        for (const Type type : {Type::press, Type::release}) {
            std::this_thread::sleep_for(std::chrono::microseconds(40'000 + random() % 33'333));
            std::ignore = sign.step(runtime::system_time());  // as the loop would have meanwhile
            const Seconds touched = runtime::system_time().time_since_epoch();
            sign.handle({.x = std::stod(argv[index]), .y = std::stod(argv[index + 1])},
                        runtime::system_time());
            sign.handle({.type = type}, runtime::system_time());
            if (const std::optional<Seconds> committed = next_commit()) {
                fmt::print("{}\n", (*committed - touched) / 1ms);
            }
        }
    }
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
