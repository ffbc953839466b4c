#include "ui/input/resolved_request.h"

#include <glib.h>

#include <nlohmann/json.hpp>

#include "base/file.h"
#include "base/strings.h"
#include "ui/value/secrets.h"

namespace vitrine::ui {
namespace {

std::string percent_encoded(const std::string& text) {
    return Owned<char, g_free>(g_uri_escape_string(text.c_str(), nullptr, FALSE)).get();
}

// No encoding hides a segment of dots from every server, so such a path is refused.
std::string address_of(const Request& request, EvalContext& context, const Scope& scope) {
    std::string url;
    for (size_t index = 0; index < request.url.parts.size(); ++index) {
        const std::string text = request.url.parts[index].value(context, scope).text;
        url += index % 2 == 0 ? text : percent_encoded(text);
    }
    for (const std::string_view segment :
         split(std::string_view(url).substr(0, url.find('?')), '/')) {
        if (segment == "." || segment == "..") {
            throw FileError("its path would have '.' or '..' in it");
        }
    }
    return with_secrets(url, SecretUse::in_url, request.location);
}

// Only the author's own text may name a secret.
std::vector<std::string> headers_of(const Request& request, EvalContext& context,
                                    const Scope& scope) {
    std::vector<std::string> lines;
    for (const auto& [name, value] : request.headers) {
        std::string& line = lines.emplace_back(name + ": ");
        for (size_t index = 0; index < value.parts.size(); ++index) {
            const std::string text = value.parts[index].value(context, scope).text;
            line +=
                index % 2 == 0 ? with_secrets(text, SecretUse::in_header, request.location) : text;
        }
        if (line.find_first_of(std::string_view("\r\n\0", 3)) != std::string::npos) {
            throw FileError("a header must not contain a line break");
        }
    }
    return lines;
}

std::string method_of(const Request& request) {
    constexpr std::array names{"", "GET", "POST", "PUT", "PATCH", "DELETE"};
    if (request.method == Request::Method::automatic) {
        return request.json || request.form ? "POST" : "GET";
    }
    return names.at(static_cast<size_t>(request.method));
}

std::string json_of(const Fields& fields, EvalContext& context, const Scope& scope) {
    yaml::Json object = yaml::Json::object();
    for (const auto& [name, value] : fields) {
        object[name] = value.text(context, scope);
    }
    return object.dump(-1, ' ', false, yaml::Json::error_handler_t::replace);
}

}  // namespace

Publication make_publication(const Message& message, EvalContext& context, const Scope& scope) {
    return {message.topic, message.json ? json_of(*message.json, context, scope)
                                        : message.text.text(context, scope)};
}

ResolvedRequest resolve_request(const Request& request, EvalContext& context, const Scope& scope) {
    ResolvedRequest call{.method = method_of(request),
                         .url = address_of(request, context, scope),
                         .headers = headers_of(request, context, scope),
                         .timeout = request.timeout,
                         .location = request.location};
    if (request.json) {
        call.headers.emplace_back("Content-Type: application/json");
        call.body = json_of(*request.json, context, scope);
    }
    for (const auto& [name, value] : request.form.value_or(Fields())) {
        call.body += (call.body.empty() ? "" : "&") + percent_encoded(name) + '=' +
                     percent_encoded(value.text(context, scope));
    }
    return call;
}

}  // namespace vitrine::ui
