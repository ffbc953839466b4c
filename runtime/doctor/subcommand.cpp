#include "runtime/doctor/subcommand.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>

#include "base/owned.h"
#include "base/strings.h"

namespace vitrine::runtime {
namespace {

constexpr size_t most_bytes_kept = 1 << 20;
constexpr size_t most_log_lines = 40;

struct CapturedStream {
    CapturedStream() {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) {
            throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
        }
        ours = UniqueFd(ends[0]);
        theirs = UniqueFd(ends[1]);
    }

    void read_some() {
        std::array<char, 4096> bytes{};
        const ssize_t count = read(ours.get(), bytes.data(), bytes.size());
        if (count <= 0) {
            ours = {};
        } else if (text.size() < most_bytes_kept) {
            text.append(bytes.data(), count);
        }
    }

    UniqueFd ours;
    UniqueFd theirs;
    std::string text;
};

// The others could make a test join a fleet, or replace the real sign's saved state.
bool is_inherited(std::string_view variable) {
    const std::string_view name = variable.substr(0, variable.find('='));
    constexpr std::array<std::string_view, 5> of_display{"VITRINE_DEVICE", "VITRINE_PANEL",
                                                         "VITRINE_CONNECTOR",
                                                         "VITRINE_SELF_REFRESH", "VITRINE_STRICT"};
    return std::count(of_display.begin(), of_display.end(), name) > 0 ||
           !(name.starts_with("VITRINE_") || name.ends_with("_DIRECTORY") ||
             name == "NOTIFY_SOCKET");
}

std::vector<char*> null_terminated(std::vector<std::string>& words) {
    std::vector<char*> pointers(words.size() + 1);
    std::transform(words.begin(), words.end(), pointers.begin(),
                   [](std::string& word) { return word.data(); });
    return pointers;
}

pid_t spawn_self(std::vector<std::string> arguments, std::vector<std::string> variables,
                 CapturedStream& output, CapturedStream& errors) {
    arguments.insert(arguments.begin(), "vitrine");
    for (char** variable = environ; *variable != nullptr; ++variable) {
        if (is_inherited(*variable)) {
            variables.emplace_back(*variable);
        }
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output.theirs.get(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors.theirs.get(), STDERR_FILENO);
    pid_t child = 0;
    const int error =
        posix_spawn(&child, "/proc/self/exe", &actions, nullptr, null_terminated(arguments).data(),
                    null_terminated(variables).data());
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), "cannot start another vitrine");
    }
    output.theirs = {};
    errors.theirs = {};
    return child;
}

// Returns false if the streams were still open after `limit`.
bool read_to_end(CapturedStream& output, CapturedStream& errors, std::chrono::seconds limit) {
    const auto deadline = std::chrono::steady_clock::now() + limit;
    while (output.ours || errors.ours) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(
            deadline - std::chrono::steady_clock::now());
        if (left.count() <= 0) {
            return false;
        }
        std::array<pollfd, 2> streams{{{output.ours.get(), POLLIN}, {errors.ours.get(), POLLIN}}};
        poll(streams.data(), streams.size(), static_cast<int>(left.count()));
        if (streams[0].revents != 0) {
            output.read_some();
        }
        if (streams[1].revents != 0) {
            errors.read_some();
        }
    }
    return true;
}

}  // namespace

SubcommandResult run_subcommand(std::vector<std::string> arguments,
                                std::vector<std::string> variables, std::chrono::seconds limit) {
    CapturedStream output;
    CapturedStream errors;
    const pid_t child = spawn_self(std::move(arguments), std::move(variables), output, errors);
    const bool in_time = read_to_end(output, errors, limit);
    if (!in_time) {
        kill(child, SIGKILL);
    }
    int status = 0;
    waitpid(child, &status, 0);

    SubcommandResult result{.output = std::move(output.text)};
    if (!in_time) {
        result.failure = fmt::format("was stopped after {} s", limit.count());
    } else if (WIFSIGNALED(status)) {
        result.failure = fmt::format("was ended by signal {}", WTERMSIG(status));
    } else if (status != 0) {
        result.failure = fmt::format("ended with status {}", WEXITSTATUS(status));
    }
    for (const std::string_view line : split(errors.text, '\n')) {
        if (!line.empty() && result.log.size() < most_log_lines) {
            result.log.emplace_back(line);
        }
    }
    return result;
}

}  // namespace vitrine::runtime
