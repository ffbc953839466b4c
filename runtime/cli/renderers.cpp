#include "runtime/cli/renderers.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <set>

#include "base/environment.h"
#include "base/log.h"
#include "base/strings.h"
#include "display/render_cpu/renderer.h"
#include "display/render_vulkan/renderer.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"

namespace vitrine::runtime {
namespace {

vulkan::Options export_flags(const DisplayFlags& flags, std::span<const ui::ScreenSetup> screens) {
    vulkan::Options options{
        .layer_folder = data_folder() / "vulkan/explicit_layer.d",
        .use_layer = !flags.no_layer,
        .device = flags.device,
        .panel = flags.panel,
        .capture = flags.capture,
        .connector = screens.empty() ? "" : screens.front().connector,
    };
    std::vector<std::string> self_refreshing;
    for (const ui::ScreenSetup& screen : screens) {
        if (screen.self_refresh == ui::SelfRefresh::on) {
            self_refreshing.push_back(screen.connector.empty() ? "all" : screen.connector);
        }
    }
    options.self_refresh = join(self_refreshing, ",");
    vulkan::export_options(options);
    return options;
}

// Returns the device files of the GPUs that this process may open.
std::set<std::string> usable_render_nodes() {
    std::set<std::string> nodes;
    std::error_code error;
    for (std::filesystem::directory_iterator entry("/dev/dri", error);
         !error && entry != end(entry); entry.increment(error)) {
        if (entry->path().filename().string().starts_with("renderD") &&
            faccessat(AT_FDCWD, entry->path().c_str(), R_OK | W_OK, AT_EACCESS) == 0) {
            nodes.insert(entry->path());
        }
    }
    return nodes;
}

// Asking loads every Vulkan driver, and LLVM never unloads, so another process does it.
bool has_gpu() {
    posix_spawn_file_actions_t quiet;
    posix_spawn_file_actions_init(&quiet);
    posix_spawn_file_actions_addopen(&quiet, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    std::string program = "vitrine";
    std::string command = "has-gpu";
    const std::array<char*, 3> words{program.data(), command.data(), nullptr};
    pid_t child = 0;
    const int error = posix_spawn(&child, "/proc/self/exe", &quiet, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&quiet);

    int status = 0;
    if (error != 0 || waitpid(child, &status, 0) != child) {
        return vulkan::has_hardware_driver();
    }
    return status == 0;
}

// A driver that hangs or crashes is as good as none.
void has_gpu_command() {
    constexpr unsigned most_seconds = 30;
    alarm(most_seconds);
    if (!vulkan::has_hardware_driver()) {
        throw std::runtime_error("there is no hardware Vulkan driver");
    }
}

}  // namespace

void add_has_gpu_command(CLI::App& app) {
    add_command(app, {"has-gpu", "Succeed if a Vulkan driver has a GPU", "vitrine has-gpu"},
                has_gpu_command)
        .group("");
}

RendererFailover choose_renderers(const DisplayFlags& flags,
                                  std::span<const ui::ScreenSetup> screens) {
    if (flags.renderer == "cpu" && flags.no_layer) {
        throw BadInput({}, "--no-layer is for Vulkan; leave it out, or use --renderer vulkan");
    }
    const MakeRenderer on_gpu = [options = export_flags(flags, screens)] {
        return vulkan::open_renderer(options);
    };
    const MakeRenderer on_cpu = [] { return cpu::open_renderer(data_folder() / "vitrine/panels"); };

    if (flags.renderer == "cpu") {
        return RendererFailover(on_cpu);
    }
    if (flags.renderer == "vulkan" || flags.no_layer ||
        !environment_variable("VITRINE_PANEL").empty()) {
        return RendererFailover(on_gpu);
    }
    const std::set<std::string> gpus_at_start = usable_render_nodes();
    if (has_gpu()) {
        return RendererFailover(on_gpu, on_cpu);
    }
    log(Priority::info, "there is no hardware Vulkan driver, so the CPU paints");

    // Asking the drivers stalls the sign for a moment, so it is done only if a GPU has come or
    // gone.
    RendererFailover renderers(on_cpu);
    renderers.await_better(on_gpu, [known = gpus_at_start]() mutable {
        const std::set<std::string> before = std::exchange(known, usable_render_nodes());
        return known != before && has_gpu();
    });
    return renderers;
}

Sign::ChooseRenderers renderers_for(const DisplayFlags& flags) {
    return [flags](const ui::Layout& layout) { return choose_renderers(flags, layout.screens); };
}

}  // namespace vitrine::runtime
