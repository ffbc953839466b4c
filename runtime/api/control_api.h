#pragma once

#include "runtime/control/control_context.h"
#include "runtime/control/screenshot.h"
#include "runtime/net/web.h"

namespace vitrine::runtime {

struct ApiOptions {
    std::string listen;
    std::string certificate;  // these two are paths
    std::string key;
    bool plain_http = false;  // beyond loopback
    Photographer photographer;
};

// The control API, which docs/openapi.yaml describes. Requests are read and answered on other
// threads, and the loop is only asked for a moment in between.
class Api : Pinned {
public:
    // Throws BadInput, or std::runtime_error if it cannot listen.
    Api(const ApiOptions& options, Helm helm);

private:
    [[nodiscard]] Reception receive(const WebRequest& request);
    [[nodiscard]] Reception route(const WebRequest& request);

    [[nodiscard]] Reception get_health(const WebRequest& request);
    [[nodiscard]] Reception get_metrics(const WebRequest& request);
    [[nodiscard]] Reception get_status(const WebRequest& request);
    [[nodiscard]] Reception get_screenshot(const WebRequest& request);
    [[nodiscard]] Reception put_layout(const WebRequest& request);
    [[nodiscard]] Reception delete_layout(const WebRequest& request);
    [[nodiscard]] Reception patch_variables(const WebRequest& request);
    [[nodiscard]] Reception order_page(const WebRequest& request);
    [[nodiscard]] Reception order_message(const WebRequest& request);
    [[nodiscard]] Reception put_power(const WebRequest& request);

    // Gives `order` the body's JSON, on the loop's thread.
    [[nodiscard]] Reception obey(const WebRequest& request, std::function<void(const Json&)> order);
    [[nodiscard]] WebResponse deploy(const std::function<void(Deployer::Done)>& start);

    Helm helm_;
    Photographer photographer_;
    std::string token_;
    RateLimit strangers_{50, 100};
    RateLimit operators_{500, 500};
    RateLimit heavy_work_{1, 10};
    std::mutex darkroom_;
    std::unique_ptr<WebServer> server_;
};

}  // namespace vitrine::runtime
