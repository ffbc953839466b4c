#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "base/module.h"

namespace vitrine::runtime {

struct WebRequest {
    std::string method;
    std::string path;
    std::map<std::string, std::string> query;
    std::map<std::string, std::string> headers;  // The names are in lower case.

    [[nodiscard]] std::string parameter(const std::string& name) const {
        return query.contains(name) ? query.at(name) : "";
    }

    [[nodiscard]] std::string header(const std::string& name) const {
        return headers.contains(name) ? headers.at(name) : "";
    }
};

struct WebResponse {
    unsigned status = 200;
    std::string content_type;
    std::string body;
    std::map<std::string, std::string> headers;
};

// How a request is taken, decided from its headers alone. Without `take`, `answer` is asked at
// once and no body is read.
struct RequestHandler {
    std::function<WebResponse()> answer;
    std::function<bool(std::string_view part)> take;  // Returning false drops the connection.
};

// Both are PEM text.
struct Certificate {
    std::string certificate;
    std::string key;
};

struct ServerOptions {
    std::string host;  // It is a numeric address.
    std::string port;
    std::string certificate;  // This and `key` hold PEM text, for TLS.
    std::string key;

    // Each connection calls it on a thread of its own. Nothing here may throw.
    std::function<RequestHandler(const WebRequest&)> receive;
};

// It serves until it is destroyed, which waits for the answers that are being made.
class WebServer {
public:
    static constexpr unsigned most_connections = 32;
    static constexpr unsigned most_from_one_address = 16;
    static constexpr unsigned most_silent_seconds = 10;

    virtual ~WebServer() = default;
    [[nodiscard]] virtual uint16_t port() const = 0;
};

// What the module "server" exports. It throws std::invalid_argument for a certificate or a key that
// will not do, and else std::runtime_error.
struct ServerModule {
    static constexpr ModuleInterface interface { "server", 2 };

    std::unique_ptr<WebServer> (*open)(ServerOptions options);

    // Makes a key, and a self-signed certificate for these names and numeric addresses.
    Certificate (*make_certificate)(const std::vector<std::string>& names);
};

}  // namespace vitrine::runtime
