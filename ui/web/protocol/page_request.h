#pragma once

#include <string>
#include <vector>

#include "base/owned.h"
#include "display/geometry/rect.h"

namespace vitrine::web {

// All that a browser process is told. It holds contents and no paths, because the browser cannot
// read the sign's files.
struct PageRequest {
    std::string url;
    std::string html;  // the page itself, if there is no `url`
    Extent size;       // of the picture
    double zoom = 1;   // the picture's pixels for each of the page's
    std::string css;
    std::string selector;
    Rect crop;  // in the page's pixels, or empty

    std::vector<std::pair<std::string, std::string>> headers;  // for the origin of `url` alone
    std::string certificates;                                  // PEM, in place of the system's
    bool keeps_cookies = false;

    bool is_confined = false;  // to the host of `url` and to `allowed_hosts`
    std::vector<std::string> allowed_hosts;
    bool is_interactive = false;

    bool is_snapshot = false;
    int64_t delay_ms = 0;
    int64_t timeout_ms = 0;
    int64_t reload_ms = 0;  // 0 for never
    int memory_limit_mib = 0;

    std::string time_zone;
    std::string language;  // such as "de-DE"
};

// A request can be larger than a packet, so it travels as a file in memory. Both functions throw
// std::exception.
[[nodiscard]] UniqueFd write_request(const PageRequest& request);
[[nodiscard]] PageRequest read_request(const UniqueFd& file);

}  // namespace vitrine::web
