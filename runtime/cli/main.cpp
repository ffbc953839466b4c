#include "base/log.h"
#include "base/problem.h"
#include "runtime/cli/remote_flags.h"

namespace vitrine::runtime {
namespace {

constexpr int bad_input = 2;
constexpr int failure = 1;

class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", "vitrine " VITRINE_VERSION);
        app_.require_subcommand(1);
        app_.footer("Exit status: 0, 2 for bad input or usage, 1 for other failures.");
        add_run();
        add_preview();
        add_file_commands();
        add_display_commands();
        add_author_commands();
        add_remote_commands(app_, invocation_);
    }

    int execute(int argc, char** argv) {
        ignore_variables_but_of(argc > 1 ? argv[1] : "");
        try {
            app_.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            return app_.exit(error) == 0 ? 0 : bad_input;
        }
        invocation_.command(arguments_);
        if (std::fflush(stdout) != 0) {
            throw std::system_error(errno, std::generic_category(), "cannot write the output");
        }
        return 0;
    }

private:
    // CLI11 reads the variables of every command, and those would overwrite the chosen one's flags.
    void ignore_variables_but_of(std::string_view chosen) {
        for (CLI::App* const command : app_.get_subcommands({})) {
            for (CLI::Option* const option : command->get_options()) {
                option->envname(command->get_name() == chosen ? option->get_envname() : "");
            }
        }
    }

    CLI::App& add(const char* name, Command command, const char* summary, const char* example) {
        return invocation_.add(app_, name, command, summary, example);
    }

    void add_file(CLI::App& command) {
        command.add_option("FILE", arguments_.file, "The layout")->required()->type_name("");
    }

    void add_time(CLI::App& command, const char* meaning) {
        command
            .add_option("--at", arguments_.at,
                        std::string(meaning) + ", such as 2026-03-14T09:30:00Z. Default: now")
            ->type_name("TIME");
    }

    void add_cache(CLI::App& command) {
        command
            .add_option("--cache", arguments_.cache,
                        "For the last good copies of sources. Default: ~/.cache/vitrine")
            ->type_name("DIR");
    }

    void add_renderer(CLI::App& command) {
        command
            .add_option("--renderer", arguments_.renderer,
                        "What paints. Default: auto, which is the CPU on a real display with no "
                        "hardware Vulkan driver, and else Vulkan")
            ->envname("VITRINE_RENDERER")
            ->check(CLI::IsMember({"auto", "vulkan", "cpu"}));
    }

    void add_display_flags(CLI::App& command) {
        add_renderer(command);
        CLI::Option* const device =
            command
                .add_option("--device", arguments_.device,
                            "A KMS device. Default: the card that has a screen")
                ->type_name("/dev/dri/cardN");
        command
            .add_option(
                "--panel", arguments_.panel,
                "A virtual panel instead: virtual, rpi4, rk3568, am62, imx8mp, spi, dual, mesa, "
                "multi-device, or a profile's path")
            ->type_name("PROFILE")
            ->excludes(device);
        command
            .add_flag("--no-layer", arguments_.no_layer,
                      "Use the Vulkan driver's own VK_KHR_display")
            ->excludes(device);
    }

    void add_run() {
        CLI::App& run =
            add("run", run_command, "Show the sign and follow its files, until SIGTERM or SIGINT",
                "vitrine run lobby.yaml --panel rpi4 --for 5s --capture out");
        add_file(run);
        add_display_flags(run);
        run.add_option("--for", arguments_.duration,
                       "Stop this long after the first frame, such as 500ms, 10s or 2h")
            ->type_name("DURATION");
        add_time(run, "The time of the first frame");
        add_cache(run);
        run.add_option("--state", arguments_.state,
                       "Keep the last good layout here, and show that or else the error if FILE "
                       "is broken at the start")
            ->envname("STATE_DIRECTORY")
            ->type_name("DIR");
        run.add_option("--capture", arguments_.capture,
                       "Write commits.jsonl, and a virtual panel's screen.png, here")
            ->type_name("DIR");
        run.add_option("--stats", arguments_.stats,
                       "At exit, write counts of frames and pixels as JSON")
            ->type_name("FILE");
        run.add_option("--tile", arguments_.tile,
                       "This screen's part of the layout's wall, counted from 0")
            ->delimiter(',')
            ->expected(2)
            ->allow_extra_args(false)
            ->type_name("COLUMN,ROW");
        add_remote_flags(run, arguments_);
    }

    void add_preview() {
        CLI::App& preview = add("preview", preview_command,
                                "Run the sign on a virtual panel, and show that in a browser",
                                "vitrine preview lobby.yaml --panel rpi4");
        add_file(preview);
        preview
            .add_option("--panel", arguments_.panel, "The profile to start with. Default: virtual")
            ->type_name("PROFILE");
        preview.add_option("--listen", arguments_.listen, "On loopback. Default: 127.0.0.1:8420")
            ->type_name("HOST:PORT");
        add_renderer(preview);
        add_time(preview, "The time to start at");
        add_cache(preview);
    }

    void add_file_commands() {
        CLI::App& check = add("check", check_command, "Validate a layout and its assets",
                              "vitrine check lobby.yaml");
        add_file(check);
        check.add_flag("--print", arguments_.json, "Write the resolved layout as JSON");

        CLI::App& render =
            add("render", render_command, "Write the picture as a PNG, at the canvas's size",
                "vitrine render lobby.yaml -o lobby.png --at 2026-03-14T09:30:00Z");
        add_file(render);
        render.add_option("-o,--output", arguments_.output, "Where to write it")
            ->required()
            ->type_name("OUT.png");
        add_time(render, "The time to show");
        add_renderer(render);
        add_cache(render);

        CLI::App& data = add("data", data_command, "Write a source's rows as JSON",
                             "vitrine data menu.yaml dishes");
        add_file(data);
        data.add_option("SOURCE", arguments_.source, "The source's name")
            ->required()
            ->type_name("");
        add_time(data, "The time that calendars and conditions count from");
        add_cache(data);
    }

    void add_author_commands() {
        add("init", init_command, "Write a layout to start from", "vitrine init sign.yaml")
            .add_option("FILE", arguments_.file, "Default: sign.yaml")
            ->type_name("");
        add("schema", schema_command, "Write the JSON Schema of layouts",
            "vitrine schema > layout.schema.json");
        add("reference", reference_command, "List every key of a layout, as Markdown",
            "vitrine reference | less");
    }

    void add_display_commands() {
        CLI::App& plan = add("plan", plan_command, "Say which layer gets which plane, and why",
                             "vitrine plan lobby.yaml --panel am62");
        add_file(plan);
        add_time(plan, "The time to plan for");

        CLI::App& displays =
            add("displays", displays_command, "List displays, modes, planes and present rectangles",
                "vitrine displays --panel rpi4");
        CLI::App& doctor = add("doctor", doctor_command,
                               "Say what keeps this board from showing a sign, and how to mend it",
                               "vitrine doctor");
        add("has-gpu", has_gpu_command, "Succeed if a Vulkan driver has a GPU", "vitrine has-gpu")
            .group("");
        for (CLI::App* const command : {&plan, &displays, &doctor}) {
            add_display_flags(*command);
            command->add_flag("--json", arguments_.json, "Write JSON");
        }
    }

    CLI::App app_{"Signs and kiosks on Vulkan display planes, with no window system.", "vitrine"};
    Invocation invocation_;
    Arguments& arguments_ = invocation_.arguments;
};

}  // namespace
}  // namespace vitrine::runtime

int main(int argc, char** argv) {
    using namespace vitrine;
    try {
        return runtime::CommandLine().execute(argc, argv);
    } catch (const BadInput& bad) {
        log_problems(bad.problems(), Priority::error);
        return runtime::bad_input;
    } catch (const std::exception& error) {
        log(Priority::error, "{}", error.what());
        return runtime::failure;
    }
}
