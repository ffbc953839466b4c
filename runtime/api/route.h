#pragma once

#include "runtime/control/control_context.h"
#include "runtime/net/web.h"

// The API is a list of routes, which docs/openapi.yaml describes. Each is called on its
// connection's thread, and reads or changes the sign only through the mailbox.
namespace vitrine::runtime {

struct ApiRequest : WebRequest {
    std::vector<std::string> parts;  // what the path has in the places of the route's {names}
    std::string browser;             // the id of the paired browser that sent it, if one did
};

struct Route {
    enum class Kind {
        plain,
        heavy,  // It has a rate limit of its own.
        open,   // It needs no token.
    };

    std::string_view method;
    std::string_view path;  // A {word} stands for one segment, and {name} for all that is left.
    std::function<RequestHandler(const ApiRequest&)> receive;
    Kind kind = Kind::plain;

    // The parts of `asked`, if that is this route's path.
    [[nodiscard]] std::optional<std::vector<std::string>> match(std::string_view asked) const;
};

using Routes = std::vector<Route>;

// A route's `receive`, for a request without a body, and for one with a JSON object.
[[nodiscard]] std::function<RequestHandler(const ApiRequest&)> without_body(
    std::function<WebResponse(const ApiRequest&)> answer);
[[nodiscard]] std::function<RequestHandler(const ApiRequest&)> with_json(
    std::function<WebResponse(const ApiRequest&, const Json&)> answer);

// Runs `change` on the loop's thread, and waits for the frame that shows it.
void change_sign(const ControlContext& control, const Task& change);

// Streams the body to the disk, and then answers.
[[nodiscard]] RequestHandler receive_file(const ApiRequest& request, const StateFolder& state,
                                          uint64_t most_bytes,
                                          std::function<WebResponse(IncomingFile&)> answer);

}  // namespace vitrine::runtime
