#include "runtime/preview/preview.h"

#include <fmt/core.h>

#include "base/file.h"
#include "base/strings.h"
#include "base/temporary_folder.h"
#include "runtime/cli/common.h"
#include "runtime/cli/renderers.h"

namespace vitrine::runtime {
namespace {

// The shipped profiles, and the author's own if --panel names one.
PreviewOptions preview_options(const Arguments& arguments, const std::filesystem::path& scratch) {
    PreviewOptions options{
        .endpoint = Endpoint::parse(arguments.listen.empty() ? "127.0.0.1:8420" : arguments.listen),
        .page_folder = data_folder() / "vitrine/preview",
        .board = arguments.panel.empty() ? "virtual" : arguments.panel,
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

}  // namespace

// With a state folder, a layout that is broken at the start gives the error screen and not an exit.
void preview_command(const Arguments& arguments) {
    EventLoop loop;
    const TemporaryFolder scratch;
    const PreviewOptions options = preview_options(arguments, scratch.path());
    Arguments on_the_copy = arguments;
    on_the_copy.panel = options.live_profile;

    SignClock clock;
    clock.set(time_argument(arguments));
    Sign sign(arguments.file, {cache_folder(arguments), [] { return true; }, scratch.path()},
              clock.now(), renderers_for(on_the_copy));
    Preview preview(options, sign, clock);
    fmt::print("Previewing {} at {}\n", escape_controls(arguments.file), preview.url());
    std::fflush(stdout);

    for (Wake wake = Wake::work; wake != Wake::stop;) {
        if (wake == Wake::reload) {
            sign.reload(clock.now());
        }
        const Time due = preview.step();
        std::vector<int> fds = sign.fds();
        fds.push_back(preview.fd());
        wake = loop.sleep_until(clock.to_system(due), fds);
    }
}

}  // namespace vitrine::runtime
