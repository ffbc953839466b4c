#include <csignal>

#include "base/log.h"
#include "base/problem.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"

namespace vitrine::runtime {
namespace {

constexpr int bad_input = 2;
constexpr int failure = 1;
constexpr int output_closed =
    128 + SIGPIPE;  // A shell reports this for a program that SIGPIPE ends.

// TLS libraries write to sockets without MSG_NOSIGNAL, and the log may be a pipe. A reader that
// hangs up must give a failed write, and not end the program. A handler is used in place of
// SIG_IGN, because the programs that we start would inherit SIG_IGN.
void survive_broken_pipes() {
    struct sigaction action {};
    action.sa_handler = [](int) {};
    action.sa_flags = SA_RESTART;
    sigaction(SIGPIPE, &action, nullptr);
}

// It is no fault if the reader of the output stops early, as in `vitrine reference | head`.
bool is_closed_output(const std::exception& error) {
    const auto* const system_error = dynamic_cast<const std::system_error*>(&error);
    return system_error != nullptr && system_error->code() == std::errc::broken_pipe &&
           std::ferror(stdout) != 0;
}

// The help lists the commands in this order.
void add_commands(CLI::App& app) {
    add_run_command(app);
    add_preview_command(app);
    add_check_command(app);
    add_render_command(app);
    add_data_command(app);
    add_plan_command(app);
    add_displays_command(app);
    add_doctor_command(app);
    add_has_gpu_command(app);
    add_init_command(app);
    add_reference_commands(app);
    add_ctl_commands(app);
    add_pair_command(app);
    add_bundle_commands(app);
    add_fleet_commands(app);
}

// CLI11 checks the environment variables of every command. A bad value must not stop a command
// that has no use for it.
void ignore_variables_of_other_commands(CLI::App& app, std::string_view chosen) {
    for (CLI::App* const command : app.get_subcommands({})) {
        for (CLI::Option* const option : command->get_options()) {
            option->envname(command->get_name() == chosen ? option->get_envname() : "");
        }
    }
}

void refuse_unknown_command(CLI::App& app, const std::string& typed) {
    std::vector<std::string> names;
    for (const CLI::App* const command : app.get_subcommands({})) {
        if (command->check_name(typed) || typed.starts_with('-')) {
            return;
        }
        if (!command->get_group().empty()) {
            names.push_back(command->get_name());
        }
    }
    throw BadInput({}, fmt::format("there is no command {}; {}", quote(typed),
                                   typed.ends_with(".yaml") ? "did you mean 'run " + typed + "'?"
                                                            : suggest(typed, names)));
}

int run_command_line(int argc, char** argv) {
    CLI::App app("Signs and kiosks on Vulkan display planes, with no window system.", "vitrine");
    app.set_version_flag("--version", "vitrine " VITRINE_VERSION);
    app.require_subcommand(1);
    app.footer("Exit status: 0, 2 for bad input or usage, 1 for other failures.");
    add_commands(app);
    ignore_variables_of_other_commands(app, argc > 1 ? argv[1] : "");
    if (argc > 1) {
        refuse_unknown_command(app, argv[1]);
    }

    try {
        app.parse(argc, argv);  // This also runs the command.
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : bad_input;
    }
    if (std::fflush(stdout) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot write the output");
    }
    return 0;
}

}  // namespace

CLI::App& add_command(CLI::App& parent, const CommandHelp& help, std::function<void()> run) {
    return *parent.add_subcommand(help.name, help.summary)
                ->footer(std::string("Example: ") + help.example)
                ->callback(std::move(run));
}

}  // namespace vitrine::runtime

int main(int argc, char** argv) {
    using namespace vitrine;
    runtime::survive_broken_pipes();
    try {
        return runtime::run_command_line(argc, argv);
    } catch (const BadInput& bad) {
        log_problems(bad.problems(), Priority::error);
        return runtime::bad_input;
    } catch (const std::bad_alloc&) {
        log(Priority::error, "memory ran out; a smaller `canvas`, or fewer layers, need less");
        return runtime::failure;
    } catch (const std::exception& error) {
        if (runtime::is_closed_output(error)) {
            return runtime::output_closed;
        }
        log(Priority::error, "{}", error.what());
        return runtime::failure;
    }
}
