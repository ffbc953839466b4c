#include "runtime/api/control_api.h"

#include <fmt/core.h>

#include "base/file.h"
#include "base/log.h"
#include "base/png_writer.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "base/yaml/document.h"
#include "runtime/net/credentials.h"

namespace vitrine::runtime {
namespace {

constexpr size_t most_json_bytes = 64 << 10;

std::string read_pem(const std::string& path) {
    try {
        return path.empty() ? "" : read_file(path, 1);
    } catch (const FileError& error) {
        throw BadInput({}, fmt::format("cannot read {}: {}", quote(path), error.what()));
    }
}

RequestHandler too_many() {
    WebResponse response = error_response(429, "too many requests");
    response.headers["Retry-After"] = "1";
    return refusal(response);
}

Duration duration_in(const Json& body) {
    constexpr double a_year = 366 * 86'400.0;
    return std::chrono::round<Duration>(
        std::chrono::duration<double>(number_in(body, "seconds", 0.001, a_year)));
}

// The name may be declared by the layout of any screen.
void require_declared(const Sign& sign, const std::string& kind, const std::string& name) {
    std::vector<std::string> known;
    for (size_t screen = 0; screen < sign.layout()->screens.size(); ++screen) {
        const ui::Layout& layout = *content_of(sign.layout(), screen);
        for (const ui::Page& page :
             kind == "page" ? std::span(layout.pages) : std::span<const ui::Page>()) {
            known.push_back(page.name);
        }
        for (const auto& variable : kind == "page" ? ui::Variables() : layout.variables) {
            known.push_back(variable.first);
        }
    }
    yaml::Report report;
    report.name_references = {{kind, name, {}}};
    report.check_name_references(kind, known);
    report.throw_errors();
}

}  // namespace

ControlApi::ControlApi(const ApiOptions& options, ControlContext control)
    : control_(control), offscreen_renderer_(options.offscreen_renderer), token_(control_token()) {
    const Endpoint endpoint = Endpoint::parse(options.listen);
    if (token_.empty()) {
        throw BadInput({},
                       "--listen needs a token, in VITRINE_TOKEN or the systemd credential "
                       "'token'; the port stays closed");
    }
    if (options.certificate.empty() && !endpoint.is_loopback() && !options.plain_http) {
        throw BadInput({},
                       "--listen beyond loopback would send the token in the clear; add --tls-cert "
                       "and --tls-key, or else --plain-http");
    }
    server_ = start_server({endpoint.host, endpoint.port, read_pem(options.certificate),
                            read_pem(options.key),
                            [this](const WebRequest& request) { return receive(request); }});
    log(Priority::info, "listening on http{}://{}", options.certificate.empty() ? "" : "s",
        endpoint.with_port(server_->port()));
}

// Requests without the token have a limit of their own, so that they cannot use up an operator's.
RequestHandler ControlApi::receive(const WebRequest& request) {
    constexpr std::string_view scheme = "bearer ";
    const std::string given = request.header("authorization");
    const bool authorised = lowercase(given).starts_with(scheme) &&
                            equals_secret(trim(given.substr(scheme.size())), token_);
    if (!(authorised ? operators_ : strangers_).admits()) {
        return too_many();
    }
    if (!authorised && request.path != "/healthz") {
        WebResponse response =
            error_response(401, "this needs Authorization: Bearer and the token");
        response.headers["WWW-Authenticate"] = "Bearer";
        return refusal(response);
    }
    return route(request);
}

RequestHandler ControlApi::route(const WebRequest& request) {
    struct Route {
        std::string_view method;
        std::string_view path;
        RequestHandler (ControlApi::*receive)(const WebRequest&);
        bool heavy = false;
    };
    static constexpr std::array<Route, 12> routes{{
        {"GET", "/healthz", &ControlApi::get_health},
        {"GET", "/metrics", &ControlApi::get_metrics},
        {"GET", "/v1/status", &ControlApi::get_status},
        {"GET", "/v1/screenshot", &ControlApi::get_screenshot, true},
        {"PUT", "/v1/layout", &ControlApi::put_layout, true},
        {"DELETE", "/v1/layout", &ControlApi::delete_layout, true},
        {"PATCH", "/v1/variables", &ControlApi::patch_variables},
        {"PUT", "/v1/page", &ControlApi::override_page},
        {"DELETE", "/v1/page", &ControlApi::override_page},
        {"PUT", "/v1/message", &ControlApi::override_message},
        {"DELETE", "/v1/message", &ControlApi::override_message},
        {"PUT", "/v1/power", &ControlApi::put_power},
    }};
    std::vector<std::string> allowed;
    for (const Route& one : routes) {
        if (one.path == request.path &&
            one.method == (request.method == "HEAD" ? "GET" : request.method)) {
            return one.heavy && !heavy_work_.admits() ? too_many() : (this->*one.receive)(request);
        }
        if (one.path == request.path) {
            allowed.emplace_back(one.method);
        }
    }
    if (allowed.empty()) {
        return refusal(error_response(404, "there is no such route"));
    }
    WebResponse response = error_response(405, "this route takes " + join(allowed, " and "));
    response.headers["Allow"] = join(allowed, ", ");
    return refusal(response);
}

RequestHandler ControlApi::get_health(const WebRequest& request) {
    return receive_body(request, 0, [this](const std::string&) {
        const bool well =
            control_.mailbox.ask([&] { return control_.sign.output_manager().shows_its_layout(); });
        return WebResponse{well ? 200U : 503U, "text/plain",
                           well ? "ok\n" : "nothing is on screen\n"};
    });
}

RequestHandler ControlApi::get_metrics(const WebRequest& request) {
    return receive_body(request, 0, [this](const std::string&) {
        return WebResponse{200, "text/plain; version=0.0.4; charset=utf-8",
                           control_.mailbox.ask([&] {
                               return metrics_of(control_.sign, control_.times, control_.now);
                           })};
    });
}

RequestHandler ControlApi::get_status(const WebRequest& request) {
    return receive_body(request, 0, [this](const std::string&) {
        return json_response(
            control_.mailbox.ask([&] { return full_status(control_.sign, control_.deployer); }));
    });
}

RequestHandler ControlApi::get_screenshot(const WebRequest& request) {
    const std::string wanted =
        request.query.contains("connector") ? request.query.at("connector") : "";
    const auto expose = [this, wanted] {
        std::vector<std::string> others;
        for (const Output& output : control_.sign.output_manager().outputs()) {
            if (!output.assignment()) {
                continue;
            }
            if (wanted.empty() || output.assignment()->display.name == wanted) {
                return std::make_shared<const FrameSnapshot>(output);
            }
            others.push_back(output.assignment()->display.name);
        }
        if (others.empty()) {
            throw std::runtime_error("no screen is plugged in");
        }
        throw BadInput({}, fmt::format("there is no screen on {}; {}", quote(wanted),
                                       suggest(wanted, others)));
    };
    return receive_body(request, 0, [this, expose](const std::string&) {
        const std::scoped_lock one_at_a_time(screenshot_mutex_);
        std::shared_ptr<const FrameSnapshot> snapshot = control_.mailbox.ask(expose);
        const Bitmap picture = snapshot->render(offscreen_renderer_);
        control_.mailbox.post([to_destroy = std::move(snapshot)] {});
        return WebResponse{200, "image/png", encode_png(picture.pixels, picture.size.width)};
    });
}

RequestHandler ControlApi::put_layout(const WebRequest& request) {
    if (!lowercase(request.header("content-type")).starts_with(bundle_media_type)) {
        return receive_body(request, yaml::max_file_mib << 20, [this](const std::string& text) {
            return deploy([&](Deployer::Done done) {
                control_.deployer.offer_layout(text, std::move(done));
            });
        });
    }
    const auto file = std::make_shared<UniqueFd>();
    const auto store_part = [this, file](std::string_view part) {
        if (!*file) {
            *file = control_.deployer.make_upload_file();
        }
        write_all(*file, part, "the bundle");
    };
    return receive_parts(request, most_bundle_bytes, store_part, [this, file] {
        return deploy(
            [&](Deployer::Done done) { control_.deployer.offer_bundle(file, std::move(done)); });
    });
}

RequestHandler ControlApi::delete_layout(const WebRequest& request) {
    return receive_body(request, 0, [this](const std::string&) {
        return deploy([&](Deployer::Done done) { control_.deployer.withdraw(std::move(done)); });
    });
}

// All names are checked before any variable is set.
RequestHandler ControlApi::patch_variables(const WebRequest& request) {
    return run_on_loop(request, [this](const Json& body) {
        const ui::Variables values = variables_in(body);
        for (const auto& [name, value] : body.items()) {
            if (!value.is_null() ||
                !control_.override_store.overrides()->variables.contains(name)) {
                require_declared(control_.sign, "variable", name);
            }
        }
        for (const auto& [name, value] : body.items()) {
            control_.override_store.set_variable(
                name, value.is_null() ? std::nullopt : std::optional(values.at(name)));
        }
    });
}

RequestHandler ControlApi::override_page(const WebRequest& request) {
    return run_on_loop(request, [this, ends = request.method == "DELETE"](const Json& body) {
        if (ends) {
            control_.override_store.show_page("", control_.now, {});
            return;
        }
        require_declared(control_.sign, "page", text_in(body, "name"));
        control_.override_store.show_page(text_in(body, "name"), control_.now, duration_in(body));
    });
}

RequestHandler ControlApi::override_message(const WebRequest& request) {
    return run_on_loop(request, [this, ends = request.method == "DELETE"](const Json& body) {
        constexpr int longest = 2000;
        const std::string text = ends ? "" : text_in(body, "text");
        if (!ends && (text.empty() || count_characters(text) > longest)) {
            throw BadInput({}, "'text': expected 1 to 2,000 characters");
        }
        control_.override_store.show_message(text, control_.now,
                                             ends ? Duration() : duration_in(body));
    });
}

RequestHandler ControlApi::put_power(const WebRequest& request) {
    return run_on_loop(request, [this](const Json& body) {
        const std::string power = text_in(body, "power");
        if (power != "on" && power != "off" && power != "auto") {
            throw BadInput({}, "'power': expected on, off or auto, found " + quote(power));
        }
        control_.override_store.set_power(power == "auto" ? std::nullopt
                                                          : std::optional(power == "on"));
    });
}

// The second, empty task runs after the frame that shows the change, so the answer waits for that
// frame.
RequestHandler ControlApi::run_on_loop(const WebRequest& request,
                                       std::function<void(const Json&)> apply) {
    return receive_body(request, most_json_bytes,
                        [this, apply = std::move(apply),
                         bare = request.method == "DELETE"](const std::string& body) {
                            const Json json = bare ? Json() : parse_object(body);
                            control_.mailbox.ask([&] { apply(json); });
                            control_.mailbox.ask([] {});
                            return WebResponse{204};
                        });
}

// A deployer that is stopped drops `done`, which ends the wait.
WebResponse ControlApi::deploy(const std::function<void(Deployer::Done)>& start) {
    std::future<void> outcome;
    const bool started = control_.mailbox.ask([&] {
        if (control_.deployer.is_busy()) {
            return false;
        }
        const auto promise = std::make_shared<std::promise<void>>();
        outcome = promise->get_future();
        start([promise](const std::exception_ptr& failure) {
            failure ? promise->set_exception(failure) : promise->set_value();
        });
        return true;
    });
    if (!started) {
        return error_response(409, "another layout is being deployed");
    }
    outcome.get();
    return json_response(
        control_.mailbox.ask([&] { return brief_status(control_.sign, control_.deployer); }));
}

}  // namespace vitrine::runtime
