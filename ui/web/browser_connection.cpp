#include "ui/web/browser_connection.h"

#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <vector>

#include "base/environment.h"
#include "base/file.h"
#include "base/timer_fd.h"

namespace vitrine::ui {
namespace {

// The sign's own environment holds its token and its secrets, so only these are passed on.
std::vector<std::string> browser_environment(const std::filesystem::path& home) {
    std::vector<std::string> all{"HOME=" + home.string(),
                                 "XDG_RUNTIME_DIR=" + (home / "run").string()};
    for (const char* name : {"PATH", "LANG", "LC_ALL", "TZ", "LD_LIBRARY_PATH", "http_proxy",
                             "https_proxy", "no_proxy"}) {
        if (const std::string value = environment_variable(name); !value.empty()) {
            all.push_back(fmt::format("{}={}", name, value));
        }
    }
    return all;
}

}  // namespace

std::filesystem::path browser_program() {
    const std::filesystem::path bin = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    return (bin / VITRINE_BIN_TO_MODULES / "web/vitrine-browser").lexically_normal();
}

std::string describe_missing_browser() {
    std::error_code ignored;
    return exists(browser_program(), ignored)
               ? ""
               : fmt::format(
                     "this needs Vitrine's web module, which is not installed (there is no {})",
                     browser_program().string());
}

BrowserConnection::BrowserConnection(const std::filesystem::path& home) {
    if (const std::string absence = describe_missing_browser(); !absence.empty()) {
        throw FileError(absence);
    }
    const std::string path = environment_variable("VITRINE_BROWSER_SOCKET");
    path.empty() ? spawn(absolute(home)) : connect_to(path);
}

// The browser exits when it reads the end of the socket. A child that does not is killed.
BrowserConnection::~BrowserConnection() {
    constexpr int patience_ms = 1000;
    shutdown(fd(), SHUT_WR);
    pollfd closed{fd(), POLLRDHUP};
    poll(&closed, 1, patience_ms);
    if (child_ > 0) {
        kill(child_, SIGKILL);
        waitpid(child_, nullptr, 0);
    }
}

void BrowserConnection::connect_to(const std::string& path) {
    socket_ =
        checked_fd(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0), "socket");
    sockaddr_un address{.sun_family = AF_UNIX};
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    if (connect(fd(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
        throw FileError(fmt::format("cannot reach the browser at {} ({}); start vitrine-web.socket",
                                    path, errno_text(errno)));
    }
}

void BrowserConnection::spawn(const std::filesystem::path& home) {
    create_directories(home / "run");
    permissions(home, std::filesystem::perms::owner_all);
    std::array<int, 2> pair{-1, -1};
    socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair.data());
    socket_ = checked_fd(pair[0], "socketpair");
    const UniqueFd other_end(pair[1]);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, other_end.get(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);

    // The sign blocks the signals that end it. A session of its own keeps Ctrl-C from the browser.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSID);

    std::string program = browser_program();
    std::vector<std::string> variables = browser_environment(home);
    std::vector<char*> environment(variables.size() + 1);
    for (size_t index = 0; index < variables.size(); ++index) {
        environment[index] = variables[index].data();
    }
    const std::array<char*, 2> arguments{program.data(), nullptr};
    const int error = posix_spawn(&child_, program.c_str(), &files, &attributes, arguments.data(),
                                  environment.data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) {
        throw FileError(fmt::format("cannot start {}: {}", program, errno_text(error)));
    }
}

}  // namespace vitrine::ui
