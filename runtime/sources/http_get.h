#pragma once

#include "runtime/net/http_module.h"
#include "ui/time/dates.h"

// What the requests for sources and for pictures have in common.
namespace vitrine::runtime {

// What a server said of a copy, by which it can tell us that the copy is still current.
struct Validators {
    std::string etag;
    std::string last_modified;
};

// Sends a request, which is conditional if there are validators. Throws FileError without the
// module.
[[nodiscard]] HttpResponse http_get(HttpRequest request, const Validators& known);

// Why an answer is not the content that was asked for, or "" if it is.
[[nodiscard]] std::string failure_of(const HttpResponse& response);

// How long the server wants to be left alone after this failure. That is what Retry-After says, up
// to a day. Without that header it is `refresh`, up to an hour, if the request itself was refused.
[[nodiscard]] Duration pause_after(const HttpResponse& response, Duration refresh, Time now);

// The wait after so many failures: 2, 4, 8 seconds and so on, up to `longest`.
[[nodiscard]] Duration retry_delay(int failures, Duration longest);

}  // namespace vitrine::runtime
