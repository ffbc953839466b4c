#include <fmt/core.h>

#include "base/file.h"
#include "base/module.h"
#include "base/strings.h"
#include "runtime/cli/common.h"
#include "runtime/deploy/bundle.h"
#include "runtime/net/credentials.h"
#include "runtime/net/http_module.h"
#include "runtime/net/json.h"

namespace vitrine::runtime {
namespace {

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
std::string call_screen(const Arguments& arguments, const char* method, const std::string& path,
                        std::string body = "", std::string_view type = "application/json") {
    constexpr long ten_minutes_ms = 600'000;
    const std::string token = control_token();
    if (token.empty() || escape_controls(token) != token) {
        throw BadInput({}, "put the screen's token in VITRINE_TOKEN");
    }
    const std::string& to = arguments.url;
    const HttpRequest request{
        .url = (to.find("://") == std::string::npos ? "http://" : "") +
               to.substr(0, to.find_last_not_of('/') + 1) + path,
        .headers = {"Authorization: Bearer " + token, fmt::format("Content-Type: {}", type)},
        .follow_redirects = false,
        .timeout_ms = ten_minutes_ms,
        .max_bytes = 256 << 20,
        .method = method,
        .body = std::move(body),
        .ca_file = arguments.ca,
    };
    HttpResponse response;
    static_cast<const HttpModule*>(load_module("http"))->send(request, response);
    if (response.status == 0) {
        throw std::runtime_error(fmt::format("cannot reach {}: {}", quote(to), response.error));
    }
    if (response.status / 100 != 2) {
        throw_refusal(response);
    }
    return response.body;
}

// The screen knows a bare layout by a name of its own, and has none of the files beside it.
std::string send_layout(const Arguments& arguments, std::string content) {
    if (is_tar(content)) {
        return call_screen(arguments, "PUT", "/v1/layout", std::move(content), bundle_media_type);
    }
    try {
        return call_screen(arguments, "PUT", "/v1/layout", std::move(content), "application/yaml");
    } catch (const BadInput& bad) {
        std::vector<Problem> problems = bad.problems();
        for (Problem& problem : problems) {
            if (problem.message.starts_with(bare_layout_name)) {
                problem.message.replace(0, bare_layout_name.size(), arguments.file);
            }
            if (problem.message.find("No such file") != std::string::npos) {
                problem.message +=
                    " (a layout travels alone; to send its files too, use vitrine pack)";
            }
        }
        throw BadInput(problems);
    }
}

// Without a word, it ends the order.
void order_for_a_time(const Arguments& arguments, const std::string& path, const char* key) {
    const std::chrono::duration<double> term =
        duration_argument(arguments, "--for").value_or(std::chrono::minutes(5));
    if (arguments.words.empty()) {
        call_screen(arguments, "DELETE", path);
    } else {
        call_screen(arguments, "PUT", path,
                    to_text({{key, join(arguments.words, " ")}, {"seconds", term.count()}}));
    }
}

}  // namespace

void ctl_status_command(const Arguments& arguments) {
    print_json(Json::parse(call_screen(arguments, "GET", "/v1/status")));
}

void ctl_metrics_command(const Arguments& arguments) {
    fmt::print("{}", call_screen(arguments, "GET", "/metrics"));
}

void ctl_screenshot_command(const Arguments& arguments) {
    replace_file(arguments.output, call_screen(arguments, "GET", "/v1/screenshot"));
}

void ctl_layout_command(const Arguments& arguments) {
    std::string content;
    try {
        content = arguments.file.empty() ? "" : read_file(arguments.file, most_bundle_bytes >> 20);
    } catch (const FileError& error) {
        throw BadInput({}, fmt::format("cannot read {}: {}", quote(arguments.file), error.what()));
    }
    const std::string answer = arguments.file.empty()
                                   ? call_screen(arguments, "DELETE", "/v1/layout")
                                   : send_layout(arguments, std::move(content));
    fmt::print("showing {}\n", escape_controls(text_in(parse_object(answer), "showing")));
}

void ctl_set_command(const Arguments& arguments) {
    call_screen(arguments, "PATCH", "/v1/variables", to_text(assignments_in(arguments.words)));
}

void ctl_page_command(const Arguments& arguments) {
    order_for_a_time(arguments, "/v1/page", "name");
}

void ctl_message_command(const Arguments& arguments) {
    order_for_a_time(arguments, "/v1/message", "text");
}

void ctl_power_command(const Arguments& arguments) {
    call_screen(arguments, "PUT", "/v1/power", to_text({{"power", arguments.words.at(0)}}));
}

}  // namespace vitrine::runtime
