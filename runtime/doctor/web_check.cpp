#include "runtime/doctor/web_check.h"

#include <fmt/core.h>
#include <glib.h>

#include <array>

#include "base/strings.h"
#include "ui/web/browser_connection.h"

namespace vitrine::runtime {
namespace {

std::string os_release_value(const char* key) {
    const Owned<char, g_free> value(g_get_os_info(key));
    return value ? value.get() : "";
}

// It is empty if the program does not run.
std::string browser_version() {
    std::string program = ui::browser_program();
    std::string flag = "--version";
    std::array<char*, 3> arguments{program.data(), flag.data(), nullptr};
    char* output = nullptr;
    g_spawn_sync(nullptr, arguments.data(), nullptr, G_SPAWN_STDERR_TO_DEV_NULL, nullptr, nullptr,
                 &output, nullptr, nullptr, nullptr);
    const Owned<char, g_free> owned(output);
    return owned ? std::string(trim(owned.get())) : "";
}

}  // namespace

Finding check_web() {
    if (!ui::describe_missing_browser().empty()) {
        return {.subject = "web", .detail = "the module for web pages is not installed"};
    }
    const std::string version = browser_version();
    if (version.empty()) {
        return {Finding::Verdict::warning, "web", "the browser does not start",
                fmt::format("Run `{} --version` to see why.", ui::browser_program().string())};
    }

    // Debian's package debian-security-support lists wpewebkit as unsupported from Debian 12 on.
    // Testing and unstable have no version number, and follow WebKit's releases.
    const std::string system = os_release_value("ID");
    const std::string release = os_release_value("VERSION_ID");
    if ((system == "debian" || system == "raspbian") && !release.empty()) {
        return {Finding::Verdict::warning, "web",
                fmt::format("{}, which gets no security updates in Debian {}", version, release),
                "Show only web pages that you trust."};
    }
    return {.subject = "web", .detail = version};
}

}  // namespace vitrine::runtime
