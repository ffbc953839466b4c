#pragma once

#include "ui/model/action.h"

namespace vitrine::ui {

// A Request as it goes on the wire.
struct ResolvedRequest {
    std::string method;
    std::string url;
    std::vector<std::string> headers;  // "Name: value"
    std::string body;
    Duration timeout{0};
    FileLocation location;
};

struct Publication {
    std::string topic;
    std::string payload;
};

[[nodiscard]] Publication make_publication(const Message& message, EvalContext& context,
                                           const Scope& scope);

// Secrets are looked up in the author's own text, never in what a template yields. Throws
// FileError.
[[nodiscard]] ResolvedRequest resolve_request(const Request& request, EvalContext& context,
                                              const Scope& scope);

}  // namespace vitrine::ui
