#include "runtime/sources/http_get.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ca_file.h"
#include "base/strings.h"

namespace vitrine::runtime {

HttpResponse http_get(HttpRequest request, const Validators& known) {
    if (!known.etag.empty()) {
        request.public_headers.push_back("If-None-Match: " + known.etag);
    } else if (!known.last_modified.empty()) {
        request.public_headers.push_back("If-Modified-Since: " + known.last_modified);
    }
    request.ca_file = ca_file();
    HttpResponse response;
    load_module<HttpModule>().send(request, response);
    return response;
}

// A proxy that has changed the headers answers 203.
std::string failure_of(const HttpResponse& response) {
    if (response.status == 200 || response.status == 203) {
        return "";
    }
    return response.status == 0 ? response.error
                                : fmt::format("the server answered {}", response.status);
}

Duration pause_after(const HttpResponse& response, Duration refresh, Time now) {
    constexpr Duration longest = std::chrono::days(1);
    if (const std::optional<double> seconds = parse_number(trim(response.retry_after))) {
        return std::chrono::seconds(static_cast<int64_t>(std::clamp(*seconds, 0.0, 86'400.0)));
    }
    if (const std::optional<ui::DateTime> date = ui::parse_date(response.retry_after)) {
        return std::clamp(date->instant(ui::TimeZone()) - now, Duration(0), longest);
    }
    const bool is_refused = response.status / 100 == 4 && response.status != 408;
    return is_refused ? std::min<Duration>(refresh, std::chrono::hours(1)) : Duration(0);
}

Duration retry_delay(int failures, Duration longest) {
    return std::min<Duration>(std::chrono::seconds(int64_t{1} << std::min(failures, 30)), longest);
}

}  // namespace vitrine::runtime
