#pragma once

#include <CLI/CLI.hpp>

#include "runtime/cli/commands.h"

namespace vitrine::runtime {

using Command = void (*)(const Arguments&);

// Where parsing leaves what was typed.
struct Invocation {
    Command command = nullptr;
    Arguments arguments;

    CLI::App& add(CLI::App& parent, const char* name, Command to_run, const char* summary,
                  const char* example) {
        return *parent.add_subcommand(name, summary)
                    ->footer(std::string("Example: ") + example)
                    ->callback([this, to_run] { command = to_run; });
    }
};

// The flags with which `run` is steered, and the commands that do the steering.
void add_remote_flags(CLI::App& run, Arguments& arguments);
void add_remote_commands(CLI::App& app, Invocation& invocation);

}  // namespace vitrine::runtime
