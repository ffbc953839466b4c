#pragma once

#include "ui/model/action.h"

namespace vitrine::ui {

// A Request as it goes on the wire.
struct Call {
    std::string method;
    std::string url;
    std::vector<std::string> headers;  // "Name: value"
    std::string body;
    Duration timeout{0};
    Place place;
};

struct Publication {
    std::string topic;
    std::string payload;
};

[[nodiscard]] Publication make_publication(const Message& message, Moment& moment, Scope scope);

// Secrets are looked up in the author's own text, never in what a template yields. Throws
// FileError.
[[nodiscard]] Call make_call(const Request& request, Moment& moment, Scope scope);

}  // namespace vitrine::ui
