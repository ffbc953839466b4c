#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace vitrine::runtime {

struct SubcommandResult {
    std::string failure;  // such as "ended by signal 11"; empty if it succeeded
    std::string output;
    std::vector<std::string> log;  // the first lines of its standard error
};

// Runs another `vitrine` and waits for it, so that a driver that crashes or hangs takes only that
// process with it. The process is killed after `limit`. It inherits no VITRINE_* variable but those
// that choose a display, and `variables` ("NAME=value") are added. Throws std::system_error.
[[nodiscard]] SubcommandResult run_subcommand(std::vector<std::string> arguments,
                                              std::vector<std::string> variables,
                                              std::chrono::seconds limit);

}  // namespace vitrine::runtime
