#include "ui/web/protocol/page_request.h"

#include <sys/mman.h>

#include <nlohmann/json.hpp>

#include "base/file.h"
#include "base/timer_fd.h"

namespace vitrine {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Extent, width, height)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Rect, x, y, width, height)

namespace web {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PageRequest, url, html, size, zoom, css, selector, crop, headers,
                                   certificates, keeps_cookies, is_confined, allowed_hosts,
                                   is_interactive, is_snapshot, delay_ms, timeout_ms, reload_ms,
                                   memory_limit_mib, time_zone, language)

// Unlike JSON, CBOR is written without a check that its strings are UTF-8.
UniqueFd write_request(const PageRequest& request) {
    std::string bytes;
    nlohmann::json::to_cbor(request, bytes);
    UniqueFd file = checked_fd(memfd_create("vitrine-page-request", MFD_CLOEXEC), "memfd_create");
    write_all(file, bytes, "the page's request");
    lseek(file.get(), 0, SEEK_SET);
    return file;
}

PageRequest read_request(const UniqueFd& file) {
    constexpr size_t most_mib = 64;
    return nlohmann::json::from_cbor(read_file(file, most_mib)).get<PageRequest>();
}

}  // namespace web
}  // namespace vitrine
