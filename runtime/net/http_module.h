#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/module.h"

namespace vitrine::runtime {

struct HttpRequest {
    std::string url;
    std::vector<std::string> headers;  // "Name: value". No redirect takes them to another server.

    // A 302 or a 303 is followed with a GET. No redirect takes the body to another server.
    bool follow_redirects = true;
    long timeout_ms = 0;
    size_t max_bytes = 0;  // It limits the body, once decompressed.
    const std::atomic<bool>* cancelled = nullptr;
    std::string method = "GET";
    std::string body;
    std::string ca_file;  // If it is empty, the system's are trusted.

    // These two are for long downloads, which start at the offset `from`. `take` gets the body in
    // place of the response. It is given each part with its offset, which starts at 0 if the server
    // cannot resume. It returns false to stop the download.
    uint64_t from = 0;
    std::function<bool(std::string_view part, uint64_t offset)> take;

    std::vector<std::string> public_headers;  // These hold no secret, and follow any redirect.

    // If this is set, each connection must be to a public address, or to one of these hosts or
    // networks. That is checked after the name is resolved, and again for each redirect.
    std::optional<std::vector<std::string>> private_hosts;

    // It sees the start of a successful answer's body, and returns false to stop the download.
    std::function<bool(std::string_view start)> wants;
};

struct HttpResponse {
    std::string error;  // It says why there was no answer, and never quotes the request.
    long status = 0;
    std::string body;
    std::string etag;
    std::string last_modified;
    std::string content_type;
    std::string retry_after;
    bool lacks_tls = false;     // The port is closed, or does not speak TLS.
    bool is_forbidden = false;  // It was not sent, because of `private_hosts`.
};

// What the module "http" exports.
struct HttpModule {
    static constexpr ModuleInterface interface { "http", 2 };

    void (*send)(const HttpRequest& request, HttpResponse& response);
};

}  // namespace vitrine::runtime
