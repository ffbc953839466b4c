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
std::string address_of(const Request& request, Moment& moment, Scope scope) {
    std::string url;
    for (size_t index = 0; index < request.url.parts.size(); ++index) {
        const std::string text = request.url.parts[index].value(moment, scope).text;
        url += index % 2 == 0 ? text : percent_encoded(text);
    }
    for (const std::string_view segment :
         split(std::string_view(url).substr(0, url.find('?')), '/')) {
        if (segment == "." || segment == "..") {
            throw FileError("its path would have '.' or '..' in it");
        }
    }
    return with_secrets(url, SecretUse::in_url, request.place);
}

// Only the author's own text may name a secret.
std::vector<std::string> headers_of(const Request& request, Moment& moment, Scope scope) {
    std::vector<std::string> lines;
    for (const auto& [name, value] : request.headers) {
        std::string& line = lines.emplace_back(name + ": ");
        for (size_t index = 0; index < value.parts.size(); ++index) {
            const std::string text = value.parts[index].value(moment, scope).text;
            line += index % 2 == 0 ? with_secrets(text, SecretUse::in_header, request.place) : text;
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

std::string json_of(const Fields& fields, Moment& moment, Scope scope) {
    yaml::Json object = yaml::Json::object();
    for (const auto& [name, value] : fields) {
        object[name] = value.text(moment, scope);
    }
    return object.dump(-1, ' ', false, yaml::Json::error_handler_t::replace);
}

}  // namespace

Publication make_publication(const Message& message, Moment& moment, Scope scope) {
    return {message.topic, message.json ? json_of(*message.json, moment, scope)
                                        : message.text.text(moment, scope)};
}

Call make_call(const Request& request, Moment& moment, Scope scope) {
    Call call{.method = method_of(request),
              .url = address_of(request, moment, scope),
              .headers = headers_of(request, moment, scope),
              .timeout = request.timeout,
              .place = request.place};
    if (request.json) {
        call.headers.emplace_back("Content-Type: application/json");
        call.body = json_of(*request.json, moment, scope);
    }
    for (const auto& [name, value] : request.form.value_or(Fields())) {
        call.body += (call.body.empty() ? "" : "&") + percent_encoded(name) + '=' +
                     percent_encoded(value.text(moment, scope));
    }
    return call;
}

}  // namespace vitrine::ui
