#include "runtime/api/control_api.h"

#include <fmt/core.h>

#include "base/file.h"
#include "base/log.h"
#include "base/strings.h"
#include "runtime/net/credentials.h"
#include "runtime/pairing/certificate.h"

namespace vitrine::runtime {
namespace {

std::string read_pem(const std::string& path) {
    try {
        return read_file(path, 1);
    } catch (const FileError& error) {
        throw BadInput({}, fmt::format("cannot read {}: {}", quote(path), error.what()));
    }
}

// It is empty for plain HTTP.
Certificate choose_certificate(const ApiOptions& options, const Endpoint& endpoint,
                               const StateFolder& state) {
    if (!options.certificate.empty()) {
        return {read_pem(options.certificate), read_pem(options.key)};
    }
    if (options.pairs && !options.plain_http) {
        return own_certificate(state.access(), endpoint.host);
    }
    if (!endpoint.is_loopback() && !options.plain_http) {
        throw BadInput({},
                       "--listen beyond loopback would send the token in the clear; add --tls-cert "
                       "and --tls-key, or --pair, or else --plain-http");
    }
    return {};
}

RequestHandler refusal_with(WebResponse response, const std::string& header, std::string value) {
    response.headers[header] = std::move(value);
    return refusal(std::move(response));
}

RequestHandler too_many() {
    return refusal_with(error_response(429, "too many requests"), "Retry-After", "1");
}

}  // namespace

ControlApi::ControlApi(const ApiOptions& options, ControlContext control, Pairing* pairing)
    : control_(control), pairing_(pairing), token_(control_token()) {
    Endpoint endpoint = Endpoint::parse(options.listen);
    if (token_.empty() && pairing_ == nullptr) {
        throw BadInput({},
                       "--listen needs a token, in VITRINE_TOKEN or the systemd credential "
                       "'token', or else --pair; the port stays closed");
    }
    const Certificate tls = choose_certificate(options, endpoint, control_.state);
    const bool has_tls = !tls.certificate.empty();
    for (const Routes& group :
         {status_routes(control_, options.offscreen_renderer), layout_routes(control_),
          override_routes(control_), playlist_routes(control_), file_routes(control_),
          pairing_routes(control_, pairing_, has_tls), page_routes(options.page_folder)}) {
        routes_.insert(routes_.end(), group.begin(), group.end());
    }

    server_ = start_server(
        {endpoint.host, endpoint.port, tls.certificate, tls.key, [this](const WebRequest& request) {
             try {
                 return receive({request});
             } catch (const std::exception&) {
                 return refusal(response_to_exception());
             }
         }});
    if (pairing_ != nullptr) {
        endpoint.port = std::to_string(server_->port());
        pairing_->set_server({endpoint, fingerprint_of(tls.certificate)});
    }
    log(Priority::info, "listening on http{}://{}", has_tls ? "s" : "",
        endpoint.with_port(server_->port()));
}

// A list of browsers that cannot be read admits none. Pairing reports that fault.
bool ControlApi::authorise(ApiRequest& request) const {
    constexpr std::string_view scheme = "bearer ";
    const std::string header = request.header("authorization");
    if (!lowercase(header).starts_with(scheme)) {
        return false;
    }
    const std::string_view given = trim(std::string_view(header).substr(scheme.size()));
    if (!token_.empty() && equals_secret(given, token_)) {
        return true;
    }
    try {
        const std::optional<PairedBrowser> browser =
            pairing_ != nullptr ? pairing_->browsers().find_by_token(given) : std::nullopt;
        request.browser = browser ? browser->id : "";
        return browser.has_value();
    } catch (const std::runtime_error&) {
        return false;
    }
}

// Requests without a token have a limit of their own, so that they cannot use up an operator's.
RequestHandler ControlApi::receive(ApiRequest request) {
    const bool authorised = authorise(request);
    if (!(authorised ? operators_ : strangers_).admits()) {
        return too_many();
    }

    const std::string method = request.method == "HEAD" ? "GET" : request.method;
    std::vector<std::string> allowed;
    for (const Route& route : routes_) {
        std::optional<std::vector<std::string>> parts = route.match(request.path);
        if (parts && route.method == method && (authorised || route.kind == Route::Kind::open)) {
            request.parts = std::move(*parts);
            return route.kind == Route::Kind::heavy && !heavy_work_.admits()
                       ? too_many()
                       : route.receive(request);
        }
        if (parts) {
            allowed.emplace_back(route.method);
        }
    }

    if (!authorised) {
        return refusal_with(error_response(401, "this needs Authorization: Bearer and the token"),
                            "WWW-Authenticate", "Bearer");
    }
    if (allowed.empty()) {
        return refusal(error_response(404, "there is no such route"));
    }
    return refusal_with(error_response(405, "this route takes only " + join(allowed, ", ")),
                        "Allow", join(allowed, ", "));
}

}  // namespace vitrine::runtime
