#include "runtime/preview/preview.h"

#include <fmt/core.h>

#include "base/ca_file.h"
#include "base/file.h"
#include "base/strings.h"
#include "base/temporary_folder.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "runtime/cli/renderers.h"

namespace vitrine::runtime {
namespace {

struct PreviewFlags {
    LayoutFlags layout;
    DisplayFlags display;
    std::string listen;
};

// The page offers the shipped profiles, and the author's own if --panel names one.
PreviewOptions preview_options(const PreviewFlags& flags, const std::filesystem::path& scratch) {
    PreviewOptions options{
        .endpoint = Endpoint::parse(flags.listen.empty() ? "127.0.0.1:8420" : flags.listen),
        .layout_file = flags.layout.file,
        .page_folder = data_folder() / "vitrine/preview",
        .board = flags.display.panel.empty() ? "virtual" : flags.display.panel,
        .live_profile = scratch / "panel.yaml",
    };
    if (!options.endpoint.is_loopback()) {
        throw BadInput({}, "--listen: the preview has no token, so it listens only on loopback");
    }
    std::vector<std::string> names;
    for (const auto& entry :
         std::filesystem::directory_iterator(data_folder() / "vitrine/panels")) {
        options.boards[names.emplace_back(entry.path().stem())] = entry;
    }
    try {
        replace_file(
            options.live_profile,
            read_file(options.boards.try_emplace(options.board, options.board).first->second, 1));
    } catch (const FileError&) {
        throw BadInput({}, fmt::format("--panel: there is no profile {}; {}", quote(options.board),
                                       suggest(options.board, names)));
    }
    return options;
}

// With a state folder, a layout that is broken at the start gives the error screen and not an exit.
void preview_command(const PreviewFlags& flags) {
    EventLoop loop;
    const TemporaryFolder scratch;
    const PreviewOptions options = preview_options(flags, scratch.path());
    DisplayFlags on_the_copy = flags.display;
    on_the_copy.panel = options.live_profile;

    loop.clock().set(flags.layout.time());
    Sign sign(flags.layout.file, {flags.layout.cache_folder(), [] { return true; }, scratch.path()},
              loop.clock().now(), renderers_for(on_the_copy));
    Preview preview(options, sign, loop);
    fmt::print("Previewing {} at {}\n", escape_controls(flags.layout.file), preview.url());
    std::fflush(stdout);

    sign.attach(loop);
    loop.on_reload([&](Time now) { sign.reload(now); });
    loop.run(loop.clock().now());
}

}  // namespace

void add_preview_command(CLI::App& app) {
    const auto [command, flags] =
        add_command(app,
                    {"preview", "Run the sign on a virtual panel, and show that in a browser",
                     "vitrine preview lobby.yaml --panel rpi4"},
                    preview_command);
    add_layout_file(command, flags.layout);
    command
        .add_option("--panel", flags.display.panel, "The profile to start with. Default: virtual")
        ->type_name("PROFILE");
    command
        .add_option("--listen", flags.listen,
                    "The loopback address to serve the page on. Default: 127.0.0.1:8420")
        ->type_name("HOST:PORT");
    add_renderer_flag(command, flags.display.renderer);
    add_time_flag(command, flags.layout, "The time to start at");
    add_cache_flag(command, flags.layout);
    add_ca_flag(command, ca_file());
}

}  // namespace vitrine::runtime
