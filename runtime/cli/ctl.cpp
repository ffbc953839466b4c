#include <fmt/core.h>

#include "base/file.h"
#include "base/module.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "runtime/deploy/bundle.h"
#include "runtime/net/credentials.h"
#include "runtime/net/http_module.h"
#include "runtime/net/json.h"

namespace vitrine::runtime {
namespace {

// The subcommands of `ctl` share these. Each makes one request to the control API.
struct CtlFlags {
    std::string to = "http://127.0.0.1:8421";
    std::string ca;
    std::string file;
    std::vector<std::string> words;
    std::string duration;
};

[[noreturn]] void throw_refusal(const HttpResponse& response) {
    const Json json = Json::parse(response.body, nullptr, false);
    std::vector<Problem> problems;
    for (const Json& line : json.contains("problems") ? json["problems"] : Json::array()) {
        problems.push_back({{}, line.is_string() ? line.get<std::string>() : to_text(line)});
    }
    if (!problems.empty()) {
        throw BadInput(problems);
    }
    throw std::runtime_error(
        fmt::format("the screen answered {}: {}", response.status,
                    json.is_object() ? text_in(json, "error", "") : quote(response.body)));
}

// Returns the body of the answer.
std::string call_sign(const CtlFlags& flags, const char* method, const std::string& path,
                      std::string body = "", std::string_view type = "application/json") {
    constexpr long ten_minutes_ms = 600'000;
    const std::string token = control_token();
    if (token.empty() || escape_controls(token) != token) {
        throw BadInput({}, "put the screen's token in VITRINE_TOKEN");
    }
    const std::string& to = flags.to;
    const HttpRequest request{
        .url = (to.find("://") == std::string::npos ? "http://" : "") +
               to.substr(0, to.find_last_not_of('/') + 1) + path,
        .headers = {"Authorization: Bearer " + token, fmt::format("Content-Type: {}", type)},
        .follow_redirects = false,
        .timeout_ms = ten_minutes_ms,
        .max_bytes = 256 << 20,
        .method = method,
        .body = std::move(body),
        .ca_file = flags.ca,
    };
    HttpResponse response;
    load_module<HttpModule>().send(request, response);
    if (response.status == 0) {
        throw std::runtime_error(fmt::format("cannot reach {}: {}", quote(to), response.error));
    }
    if (response.status / 100 != 2) {
        throw_refusal(response);
    }
    return response.body;
}

// The screen knows a bare layout by a name of its own, and has none of the files beside it.
std::string send_layout(const CtlFlags& flags, std::string content) {
    if (is_tar(content)) {
        return call_sign(flags, "PUT", "/v1/layout", std::move(content), bundle_media_type);
    }
    try {
        return call_sign(flags, "PUT", "/v1/layout", std::move(content), "application/yaml");
    } catch (const BadInput& bad) {
        std::vector<Problem> problems = bad.problems();
        for (Problem& problem : problems) {
            if (problem.message.starts_with(bare_layout_name)) {
                problem.message.replace(0, bare_layout_name.size(), flags.file);
            }
            if (problem.message.find("No such file") != std::string::npos) {
                problem.message +=
                    " (a layout travels alone; to send its files too, use vitrine pack)";
            }
        }
        throw BadInput(problems);
    }
}

// Without any words, this ends the override.
void override_for_a_time(const CtlFlags& flags, const std::string& path, const char* key) {
    const std::chrono::duration<double> length =
        parse_duration_flag(flags.duration, "--for").value_or(std::chrono::minutes(5));
    if (flags.words.empty()) {
        call_sign(flags, "DELETE", path);
    } else {
        call_sign(flags, "PUT", path,
                  to_text({{key, join(flags.words, " ")}, {"seconds", length.count()}}));
    }
}

void ctl_status_command(const CtlFlags& flags) {
    print_json(Json::parse(call_sign(flags, "GET", "/v1/status")));
}

void ctl_metrics_command(const CtlFlags& flags) {
    fmt::print("{}", call_sign(flags, "GET", "/metrics"));
}

void ctl_screenshot_command(const CtlFlags& flags) {
    replace_file(flags.file, call_sign(flags, "GET", "/v1/screenshot"));
}

void ctl_layout_command(const CtlFlags& flags) {
    std::string content;
    try {
        content = flags.file.empty() ? "" : read_file(flags.file, most_bundle_bytes >> 20);
    } catch (const FileError& error) {
        throw BadInput({}, fmt::format("cannot read {}: {}", quote(flags.file), error.what()));
    }
    const std::string answer = flags.file.empty() ? call_sign(flags, "DELETE", "/v1/layout")
                                                  : send_layout(flags, std::move(content));
    fmt::print("showing {}\n", escape_controls(text_in(parse_object(answer), "showing")));
}

void ctl_set_command(const CtlFlags& flags) {
    call_sign(flags, "PATCH", "/v1/variables", to_text(assignments_in(flags.words)));
}

void ctl_page_command(const CtlFlags& flags) {
    override_for_a_time(flags, "/v1/page", "name");
}

void ctl_message_command(const CtlFlags& flags) {
    override_for_a_time(flags, "/v1/message", "text");
}

void ctl_power_command(const CtlFlags& flags) {
    call_sign(flags, "PUT", "/v1/power", to_text({{"power", flags.words.at(0)}}));
}

}  // namespace

void add_ctl_commands(CLI::App& app) {
    const auto flags = std::make_shared<CtlFlags>();
    CLI::App& ctl =
        *app.add_subcommand(
                "ctl", "Control a sign that runs with --listen, using the token in VITRINE_TOKEN")
             ->require_subcommand(1)
             ->fallthrough();
    ctl.add_option(
           "--to", flags->to,
           "The sign's address, such as https://lobby.local:8421. Default: http://127.0.0.1:8421")
        ->envname("VITRINE_TO")
        ->type_name("URL");
    add_ca_flag(ctl, flags->ca);
    const auto add = [&](const CommandHelp& help, void (*run)(const CtlFlags&)) -> CLI::App& {
        return add_command(ctl, help, [run, flags] { run(*flags); });
    };

    add({"status", "Write what the sign shows and how it is doing, as JSON", "vitrine ctl status"},
        ctl_status_command);
    add({"metrics", "Write the sign's Prometheus metrics", "vitrine ctl metrics"},
        ctl_metrics_command);
    add_output_flag(
        add({"screenshot", "Save what the sign shows", "vitrine ctl screenshot -o now.png"},
            ctl_screenshot_command),
        flags->file, "OUT.png");
    add({"layout", "Send the sign a layout or a bundle", "vitrine ctl layout menu.tar"},
        ctl_layout_command)
        .add_option("FILE", flags->file,
                    "What to send. Without it, the sign returns to its own file")
        ->type_name("");
    add_assignments(add({"set", "Set variables", "vitrine ctl set queue=42"}, ctl_set_command),
                    flags->words);
    add({"power", "Switch the sign's screens on or off", "vitrine ctl power off"},
        ctl_power_command)
        .add_option("STATE", flags->words, "`auto` follows the layout's schedule")
        ->required()
        ->expected(1)
        ->check(CLI::IsMember({"on", "off", "auto"}));

    CLI::App& page = add({"page", "Show a page for a time", "vitrine ctl page offers --for 10m"},
                         ctl_page_command);
    CLI::App& message = add({"message", "Show an urgent message for a time",
                             "vitrine ctl message 'Please leave by the side door' --for 1h"},
                            ctl_message_command);
    for (const auto& [command, what] : {std::pair(&page, "NAME"), std::pair(&message, "TEXT")}) {
        command
            ->add_option(what, flags->words, "What to show. Without it, the one that is shown ends")
            ->type_name("");
        command->add_option("--for", flags->duration, "How long to show it. Default: 5m")
            ->type_name("DURATION");
    }
}

}  // namespace vitrine::runtime
