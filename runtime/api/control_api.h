#pragma once

#include "runtime/control/control_context.h"
#include "runtime/control/screenshot.h"
#include "runtime/net/web.h"

namespace vitrine::runtime {

struct ApiOptions {
    std::string listen;
    std::string certificate;  // This and `key` are paths.
    std::string key;
    bool plain_http = false;  // It allows listening beyond loopback without TLS.
    OffscreenRenderer offscreen_renderer;
};

// The control API, which docs/openapi.yaml describes. Requests are read and answered on other
// threads. The loop's thread only reads or changes the sign for them.
class ControlApi : NonCopyable {
public:
    // Throws BadInput, or std::runtime_error if it cannot listen.
    ControlApi(const ApiOptions& options, ControlContext control);

private:
    [[nodiscard]] RequestHandler receive(const WebRequest& request);
    [[nodiscard]] RequestHandler route(const WebRequest& request);

    [[nodiscard]] RequestHandler get_health(const WebRequest& request);
    [[nodiscard]] RequestHandler get_metrics(const WebRequest& request);
    [[nodiscard]] RequestHandler get_status(const WebRequest& request);
    [[nodiscard]] RequestHandler get_screenshot(const WebRequest& request);
    [[nodiscard]] RequestHandler put_layout(const WebRequest& request);
    [[nodiscard]] RequestHandler delete_layout(const WebRequest& request);
    [[nodiscard]] RequestHandler patch_variables(const WebRequest& request);
    [[nodiscard]] RequestHandler override_page(const WebRequest& request);
    [[nodiscard]] RequestHandler override_message(const WebRequest& request);
    [[nodiscard]] RequestHandler put_power(const WebRequest& request);

    // Calls `apply` with the body's JSON, on the loop's thread.
    [[nodiscard]] RequestHandler run_on_loop(const WebRequest& request,
                                             std::function<void(const Json&)> apply);
    [[nodiscard]] WebResponse deploy(const std::function<void(Deployer::Done)>& start);

    ControlContext control_;
    OffscreenRenderer offscreen_renderer_;
    std::string token_;
    RateLimit strangers_{50, 100};
    RateLimit operators_{500, 500};
    RateLimit heavy_work_{1, 10};
    std::mutex screenshot_mutex_;
    std::unique_ptr<WebServer> server_;
};

}  // namespace vitrine::runtime
