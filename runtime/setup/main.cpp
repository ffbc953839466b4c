#include <CLI/CLI.hpp>

#include "base/log.h"
#include "runtime/setup/apply.h"
#include "runtime/setup/compose.h"

namespace vitrine::setup {
namespace {

int run_command_line(int argc, char** argv) {
    CLI::App app("Prepares a system image's sign. The image's own services run it.",
                 "vitrine-setup");
    app.require_subcommand(1);

    ApplyOptions apply;
    CLI::App* command =
        app.add_subcommand("apply", "Read settings.txt, and move its password away");
    command->add_option("--file", apply.file, "The settings file")->required();
    command->add_option("--store", apply.store, "A lasting folder for the settings")->required();
    command->add_option("--run", apply.run, "The folder for what other services read")->required();
    command->add_flag("--keep-file", apply.keep_file, "Leave the settings file as it is");
    command->callback([&] { apply_settings(apply); });

    ComposeOptions compose;
    command = app.add_subcommand("compose", "Write the layout that the sign shows");
    command->add_option("--run", compose.run, "The folder that `apply` filled")->required();
    command->add_option("--sticks", compose.sticks, "Where USB sticks are mounted")->required();
    command->add_option("--starter", compose.starter, "What to show without a stick")->required();
    command->add_option("--output", compose.output, "The layout to write")->required();
    command->callback([&] { compose_layout(compose); });

    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : 2;
    }
    return 0;
}

}  // namespace
}  // namespace vitrine::setup

int main(int argc, char** argv) {
    try {
        return vitrine::setup::run_command_line(argc, argv);
    } catch (const std::exception& error) {
        vitrine::log(vitrine::Priority::error, "{}", error.what());
        return 1;
    }
}
