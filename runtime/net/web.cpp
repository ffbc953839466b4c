#include "runtime/net/web.h"

#include <arpa/inet.h>
#include <fmt/core.h>

#include "base/file.h"
#include "base/module.h"
#include "base/strings.h"

namespace vitrine::runtime {

WebResponse response_to_exception() {
    try {
        throw;
    } catch (const Refusal& refused) {
        return error_response(refused.status(), refused.what());
    } catch (const BadInput& bad) {
        Json problems = Json::array();
        for (const Problem& problem : bad.problems()) {
            problems.push_back(problem.text());
        }
        return json_response({{"error", bad.what()}, {"problems", problems}}, 422);
    } catch (const std::exception& error) {
        return error_response(503, error.what());
    }
}

Endpoint Endpoint::parse(const std::string& typed) {
    const size_t colon = std::min(typed.rfind(':'), typed.size());
    Endpoint endpoint{typed.substr(0, colon), typed.substr(std::min(colon + 1, typed.size()))};
    std::string& host = endpoint.host;
    const bool bracketed = host.starts_with('[') && host.ends_with(']');
    host = bracketed ? host.substr(1, host.size() - 2) : host;
    host = lowercase(host) == "localhost" ? "127.0.0.1" : host;

    in6_addr address{};
    if (inet_pton(bracketed ? AF_INET6 : AF_INET, host.c_str(), &address) != 1 ||
        endpoint.port.find_first_not_of("0123456789") != std::string::npos ||
        parse_number(endpoint.port).value_or(UINT32_MAX) > UINT16_MAX) {
        throw BadInput({}, fmt::format("--listen: expected an address and a port, such as "
                                       "127.0.0.1:8421, 0.0.0.0:8421 or [::1]:8421, found {}",
                                       quote(typed)));
    }
    return endpoint;
}

bool Endpoint::is_loopback() const {
    return host.starts_with("127.") || host == "::1";
}

std::string Endpoint::with_port(uint16_t actual) const {
    return fmt::format("{}:{}", host.find(':') == std::string::npos ? host : '[' + host + ']',
                       actual);
}

std::unique_ptr<WebServer> start_server(ServerOptions options) {
    try {
        return load_module<ServerModule>().open(std::move(options));
    } catch (const std::invalid_argument& bad) {
        throw BadInput({}, bad.what());
    }
}

WebResponse json_response(const Json& json, unsigned status) {
    return {status, "application/json", to_text(json) + '\n'};
}

WebResponse error_response(unsigned status, const std::string& message) {
    return json_response({{"error", message}}, status);
}

RequestHandler refusal(WebResponse response) {
    return {[response = std::move(response)] { return response; }};
}

WebResponse page_file(const std::filesystem::path& folder, const std::string& name) {
    static const std::map<std::string, std::string> types{
        {".html", "text/html"}, {".css", "text/css"}, {".js", "text/javascript"}};
    const std::filesystem::path file = folder / name;
    if (std::error_code ignored; name.find('/') != std::string::npos ||
                                 !types.contains(file.extension()) || !exists(file, ignored)) {
        return error_response(404, "there is no such page");
    }
    return {200,
            types.at(file.extension()) + "; charset=utf-8",
            read_file(file, 1),
            {{"Content-Security-Policy",
              "default-src 'self'; img-src data: blob:; base-uri 'none'; form-action 'none'; "
              "frame-ancestors 'none'"}}};
}

// No answer can be given in the middle of a body, so after a failure the rest is thrown away.
RequestHandler receive_parts(const WebRequest& request, uint64_t most_bytes,
                             std::function<void(std::string_view)> take,
                             std::function<WebResponse()> answer) {
    if (parse_number(request.header("content-length")).value_or(0) >
        static_cast<double>(most_bytes)) {
        return refusal(
            error_response(413, fmt::format("the body is past the limit of {} bytes", most_bytes)));
    }
    const auto failure = std::make_shared<std::optional<WebResponse>>();
    return {
        [failure, answer = std::move(answer)] {
            try {
                return *failure ? **failure : answer();
            } catch (const std::exception&) {
                return response_to_exception();
            }
        },
        [failure, take = std::move(take), left = most_bytes](std::string_view part) mutable {
            if (part.size() > left) {
                return false;
            }
            left -= part.size();
            try {
                if (!*failure) {
                    take(part);
                }
            } catch (const std::exception&) {
                *failure = response_to_exception();
            }
            return true;
        },
    };
}

RequestHandler receive_body(const WebRequest& request, size_t most_bytes,
                            std::function<WebResponse(const std::string&)> answer) {
    const auto body = std::make_shared<std::string>();
    return receive_parts(
        request, most_bytes, [body](std::string_view part) { body->append(part); },
        [body, answer = std::move(answer)] { return answer(*body); });
}

bool RateLimit::admits(Instant now) {
    const std::scoped_lock lock(mutex_);
    const std::chrono::duration<double> elapsed = now - std::exchange(since_, now);
    left_ = std::min(left_ + std::max(elapsed.count(), 0.0) * rate_, burst_);
    if (left_ < 1) {
        return false;
    }
    --left_;
    return true;
}

}  // namespace vitrine::runtime
