#pragma once

#include <mutex>

#include "base/timer_fd.h"
#include "runtime/net/json.h"
#include "runtime/net/server_module.h"

// The parts of a web server that the control API and the preview share.
namespace vitrine::runtime {

struct Endpoint {
    std::string host;  // It is a numeric address.
    std::string port;

    // Reads HOST:PORT or [IPV6]:PORT. Throws BadInput.
    [[nodiscard]] static Endpoint parse(const std::string& typed);

    [[nodiscard]] bool is_loopback() const;
    [[nodiscard]] std::string with_port(uint16_t actual) const;
};

// An error that has an HTTP status of its own.
class Refusal : public std::runtime_error {
public:
    Refusal(unsigned status, const std::string& message)
        : std::runtime_error(message), status_(status) {}

    [[nodiscard]] unsigned status() const { return status_; }

private:
    unsigned status_;
};

[[nodiscard]] std::unique_ptr<WebServer> start_server(ServerOptions options);

[[nodiscard]] WebResponse json_response(const Json& json, unsigned status = 200);
[[nodiscard]] WebResponse error_response(unsigned status, const std::string& message);
[[nodiscard]] RequestHandler refusal(WebResponse response);

// One of the HTML, CSS and JavaScript files in `folder`, or else 404. The page may load nothing
// from elsewhere, and no other page may frame it.
[[nodiscard]] WebResponse page_file(const std::filesystem::path& folder, const std::string& name);

// The answer for the exception that is being handled: a Refusal's own status, 422 for BadInput, and
// else 503.
[[nodiscard]] WebResponse response_to_exception();

// Reads a body of at most `most_bytes` through `take`, and then answers. What either throws becomes
// the answer.
[[nodiscard]] RequestHandler receive_parts(const WebRequest& request, uint64_t most_bytes,
                                           std::function<void(std::string_view)> take,
                                           std::function<WebResponse()> answer);

// Like `receive_parts`, but it collects the body in memory.
[[nodiscard]] RequestHandler receive_body(const WebRequest& request, size_t most_bytes,
                                          std::function<WebResponse(const std::string&)> answer);

// Allows `burst` requests at once, and then a fixed number each second. Any thread may call it.
class RateLimit {
public:
    RateLimit(double per_second, double burst) : rate_(per_second), burst_(burst), left_(burst) {}

    [[nodiscard]] bool admits(Instant now = monotonic_now());

private:
    std::mutex mutex_;
    double rate_;
    double burst_;
    double left_;
    Instant since_;
};

}  // namespace vitrine::runtime
