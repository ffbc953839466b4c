#pragma once

#include "runtime/api/route_groups.h"

namespace vitrine::runtime {

struct ApiOptions {
    std::string listen;
    std::string certificate;  // This and `key` are paths.
    std::string key;
    bool plain_http = false;  // It allows listening beyond loopback without TLS.
    bool pairs = false;       // Browsers get tokens of their own by pairing.
    std::filesystem::path page_folder;
    OffscreenRenderer offscreen_renderer;
};

// Serves the control API and the management page, and decides who may use which route.
class ControlApi : NonCopyable {
public:
    // `pairing` may be null. Throws BadInput, or std::runtime_error if it cannot listen.
    ControlApi(const ApiOptions& options, ControlContext control, Pairing* pairing);

private:
    [[nodiscard]] RequestHandler receive(ApiRequest request);
    [[nodiscard]] bool authorise(ApiRequest& request) const;

    ControlContext control_;
    Pairing* pairing_;
    std::string token_;
    Routes routes_;
    RateLimit strangers_{50, 100};
    RateLimit operators_{500, 500};
    RateLimit heavy_work_{1, 10};
    std::unique_ptr<WebServer> server_;
};

}  // namespace vitrine::runtime
