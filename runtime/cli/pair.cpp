#include <fmt/core.h>

#include "runtime/cli/commands.h"
#include "runtime/pairing/pairing.h"

namespace vitrine::runtime {
namespace {

struct PairFlags {
    std::string state = "/var/lib/vitrine";
};

void pair_command(const PairFlags& flags) {
    request_pairing({flags.state});
    fmt::print("A sign with --pair now shows a code for ten minutes, or does at its next start.\n");
}

}  // namespace

void add_pair_command(CLI::App& app) {
    const auto [command, flags] = add_command(
        app, {"pair", "Have the sign show a code, to pair another browser", "sudo vitrine pair"},
        pair_command);
    command.add_option("--state", flags.state, "The sign's --state. Default: /var/lib/vitrine")
        ->type_name("DIR");
}

}  // namespace vitrine::runtime
