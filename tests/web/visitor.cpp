// usage: visitor PANELS LAYOUT
//
// Runs a sign on the virtual panel that the environment names, and takes a visitor's input from
// standard input, one event a line: "touch X Y" or "point X Y" in shares of the panel, "press",
// "release", "cancel", "wheel 0 NOTCHES" or "key TEXT". The line "problems" logs the sign's
// problems.

#include <fmt/core.h>

#include <map>
#include <sstream>

#include "display/render_cpu/renderer.h"
#include "runtime/loop/event_loop.h"
#include "runtime/sign/sign.h"

namespace {

using namespace vitrine;

// It reads no further than the line, so that the descriptor stays readable for the next.
std::string read_line() {
    std::string line;
    for (char next = 0; read(STDIN_FILENO, &next, 1) == 1 && next != '\n';) {
        line += next;
    }
    return line;
}

ui::InputEvent parse_event(const std::string& line) {
    using Type = ui::InputEvent::Type;
    static const std::map<std::string, Type> types{
        {"touch", Type::touch},    {"point", Type::point},   {"press", Type::press},
        {"key", Type::key},        {"cancel", Type::cancel}, {"wheel", Type::wheel},
        {"release", Type::release}};
    std::istringstream words(line);
    std::string name;
    words >> name;
    ui::InputEvent event{.type = types.at(name)};
    event.type == Type::key ? words >> event.text : words >> event.x >> event.y;
    return event;
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 3) {
        fmt::print(stderr, "usage: visitor PANELS LAYOUT\n");
        return 2;
    }
    runtime::EventLoop loop;
    runtime::Sign sign(
        argv[2], {"cache", [] { return true; }}, runtime::system_time(), [&](const ui::Layout&) {
            return runtime::RendererFailover([&] { return cpu::open_renderer(argv[1]); });
        });
    sign.attach(loop);
    loop.watch([] { return STDIN_FILENO; },
               [&](Time now) {
                   if (const std::string line = read_line(); line == "problems") {
                       fmt::print(stderr, "problems: {}\n", runtime::summary_of(sign.problems()));
                   } else {
                       sign.handle(parse_event(line), now);
                   }
               });
    loop.run(runtime::system_time());
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
