#include "runtime/doctor/checks.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <grp.h>
#include <sys/stat.h>

#include <fstream>
#include <set>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/doctor/cma.h"
#include "runtime/loop/event_loop.h"
#include "ui/text/fonts.h"

namespace vitrine::runtime {
namespace {

using Verdict = Finding::Verdict;

// Returns the paths in order. A folder that is missing or forbidden counts as empty.
std::vector<std::string> entries_of(const std::filesystem::path& folder,
                                    std::string_view prefix = "") {
    std::vector<std::string> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error); !error && entry != end(entry);
         entry.increment(error)) {
        if (entry->path().filename().string().starts_with(prefix)) {
            paths.push_back(entry->path());
        }
    }
    std::sort(paths.begin(), paths.end());
    return paths;
}

std::string how_to_get_access(const std::string& node) {
    struct stat status {};
    stat(node.c_str(), &status);
    const group* const owners = getgrgid(status.st_gid);
    if (owners == nullptr || status.st_gid == 0 || (status.st_mode & S_IWGRP) == 0) {
        return "Only root may open it. Check that udev runs, which gives it to the group video or "
               "render.";
    }
    return fmt::format("Run `sudo usermod -aG {} $USER`, and log in again.", owners->gr_name);
}

Findings check_access(const std::vector<std::string>& nodes) {
    Findings findings;
    for (const std::string& node : nodes) {
        if (faccessat(AT_FDCWD, node.c_str(), R_OK | W_OK, AT_EACCESS) != 0) {
            findings.push_back({Verdict::failed, "permission",
                                fmt::format("{}: {}", node, errno_text(errno)),
                                how_to_get_access(node)});
        }
    }
    if (findings.empty()) {
        findings.push_back({Verdict::ok, "permission", "this user may open " + join(nodes, ", ")});
    }
    return findings;
}

// The names of the other processes that have the node open. Only root sees those of all users.
std::vector<std::string> users_of(const std::string& node) {
    std::set<std::string> names;
    std::error_code ignored;
    for (const std::string& process : entries_of("/proc")) {
        if (std::filesystem::equivalent(process, "/proc/self", ignored) ||
            std::filesystem::is_symlink(process, ignored)) {
            continue;
        }
        for (const std::string& fd : entries_of(process + "/fd")) {
            if (std::string name; std::filesystem::read_symlink(fd, ignored) == node &&
                                  std::getline(std::ifstream(process + "/comm"), name)) {
                names.insert(name);
            }
        }
    }
    return {names.begin(), names.end()};
}

Finding check_master(const ProbeResult& probe) {
    if (probe.state != ProbeResult::State::held) {
        return {Verdict::ok, "master", probe.device + " is free"};
    }
    const std::vector<std::string> users =
        users_of(probe.device.substr(0, probe.device.find(" (")));
    if (std::find(users.begin(), users.end(), "vitrine") != users.end()) {
        return {Verdict::warning, "master",
                fmt::format("{} is held, and open in: {}", probe.device, join(users, ", ")),
                "A sign is running; `systemctl status vitrine` says what it shows. Stop it before "
                "you run another."};
    }
    return {Verdict::failed, "master",
            fmt::format("another program holds {}; {}", probe.device,
                        users.empty() ? "run this as root to see which"
                                      : "it is open in: " + join(users, ", ")),
            "Stop it: `sudo systemctl disable --now display-manager` for a desktop, `sudo plymouth "
            "quit` for a splash, `sudo systemctl stop vitrine` for a sign."};
}

Finding check_screens(const ProbeResult& probe) {
    std::vector<std::string> screens;
    screens.reserve(probe.displays.size());
    for (const DisplayInfo& display : probe.displays) {
        screens.push_back(fmt::format("{} at {}", display.name, to_string(display.modes.front())));
    }
    if (screens.empty()) {
        return {Verdict::failed, "screen", "none is plugged into " + probe.connectors,
                "Check the cable and the screen's power. To drive one that does not answer, add "
                "`video=CONNECTOR:1920x1080@60D` to the kernel's command line."};
    }
    return {Verdict::ok, "screen", join(screens, ", ")};
}

Finding check_gpu(const ProbeResult& probe) {
    if (probe.gpu == "none") {
        return {Verdict::warning, "vulkan", "no hardware driver is in use, so the CPU paints",
                "That suits most signs. If the board has a GPU with Vulkan, install "
                "mesa-vulkan-drivers, or a newer Mesa."};
    }
    if (probe.gpu.starts_with("llvmpipe")) {
        return {Verdict::warning, "vulkan", probe.gpu + " paints on the CPU",
                "`--renderer cpu` does that with much less memory."};
    }
    return {Verdict::ok, "vulkan", probe.gpu};
}

}  // namespace

Findings check_cards(const std::string& device) {
    std::vector<std::string> nodes = entries_of("/dev/dri", "card");
    if (std::error_code ignored; !device.empty()) {
        nodes.assign(std::filesystem::exists(device, ignored) ? 1 : 0, device);
    }
    if (nodes.empty()) {
        return {{Verdict::failed, "card",
                 "there is no " + (device.empty() ? "/dev/dri/card*" : device),
                 "Turn the kernel's KMS driver on: on a Raspberry Pi, put `dtoverlay=vc4-kms-v3d` "
                 "in config.txt; elsewhere, check the device tree, and that the kernel's command "
                 "line has no `nomodeset`. A container needs /dev/dri passed in."}};
    }
    const Finding cards{Verdict::ok, "card", join(nodes, ", ")};
    const std::vector<std::string> gpus = entries_of("/dev/dri", "renderD");
    nodes.insert(nodes.end(), gpus.begin(), gpus.end());

    Findings findings = check_access(nodes);
    findings.insert(findings.begin(), cards);
    return findings;
}

Findings check_display(const MakeRenderer& make_renderer, bool has_card) {
    ProbeResult probe;
    try {
        probe = make_renderer()->probe();
    } catch (const RendererLost& lost) {
        return {{Verdict::failed, "vulkan", lost.what(),
                 "Install mesa-vulkan-drivers and vitrine-layer. `VK_LOADER_DEBUG=error,warn "
                 "vitrine doctor` says why one that is there does not load."}};
    }
    Findings findings{check_gpu(probe)};
    if (probe.state != ProbeResult::State::no_device) {
        findings.push_back(check_master(probe));
        findings.push_back(check_screens(probe));
        std::string meminfo;
        std::getline(std::ifstream("/proc/meminfo"), meminfo, '\0');
        if (const std::optional<Finding> cma = check_cma(meminfo, probe)) {
            findings.push_back(*cma);
        }
    } else if (has_card) {
        findings.push_back({Verdict::failed, "display", probe.problem,
                            "Vitrine needs a KMS driver with atomic modesetting. A card with no "
                            "outputs is only a GPU: turn the display's own driver on too."});
    }
    return findings;
}

Finding check_fonts() {
    const size_t families = ui::installed_font_families().size();
    const std::string remedy = "Install fonts-noto-core.";
    if (families == 0) {
        return {Verdict::failed, "fonts", "none is installed, so text cannot be drawn", remedy};
    }
    if (!ui::has_font_family("Noto Sans")) {
        return {Verdict::warning, "fonts", "another family stands in for the default, Noto Sans",
                remedy};
    }
    return {Verdict::ok, "fonts", fmt::format("{} families, with Noto Sans", families)};
}

Finding check_clock() {
    const std::string now = ui::Locale().format("%F %T %Z", system_time(), ui::TimeZone());
    if (system_clock_is_right()) {
        return {Verdict::ok, "clock", now};
    }
    return {Verdict::warning, "clock",
            fmt::format("it reads {}, but has not been set, so schedules wait", now),
            "Run `sudo timedatectl set-ntp true`, or fit a real-time clock. If it is right, put "
            "`trust_clock: true` in the layout."};
}

}  // namespace vitrine::runtime
