#pragma once

#include <CLI/CLI.hpp>
#include <memory>

// Each command has a file that holds its flags, their help and what it does. A command prints its
// result or throws. BadInput gives the exit status 2, and any other exception gives 1.
namespace vitrine::runtime {

struct CommandHelp {
    const char* name;
    const char* summary;
    const char* example;
};

template <class Flags>
struct AddedCommand {
    CLI::App& command;
    Flags& flags;  // Parsing fills these in. They live as long as the command.
};

// Adds a command, which calls `run` once the whole command line has been accepted.
CLI::App& add_command(CLI::App& parent, const CommandHelp& help, std::function<void()> run);

// Adds a command that has flags. The caller binds each of them to a member of `flags`.
template <class Flags>
AddedCommand<Flags> add_command(CLI::App& parent, const CommandHelp& help,
                                void (*run)(const Flags&)) {
    const auto flags = std::make_shared<Flags>();
    return {add_command(parent, help, [run, flags] { run(*flags); }), *flags};
}

void add_run_command(CLI::App& app);
void add_preview_command(CLI::App& app);
void add_check_command(CLI::App& app);
void add_render_command(CLI::App& app);
void add_data_command(CLI::App& app);
void add_plan_command(CLI::App& app);
void add_displays_command(CLI::App& app);
void add_doctor_command(CLI::App& app);
void add_has_gpu_command(CLI::App& app);
void add_init_command(CLI::App& app);
void add_reference_commands(CLI::App& app);
void add_ctl_commands(CLI::App& app);
void add_pair_command(CLI::App& app);
void add_bundle_commands(CLI::App& app);
void add_fleet_commands(CLI::App& app);

}  // namespace vitrine::runtime
