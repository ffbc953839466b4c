#pragma once

#include "ui/style/values.h"
#include "ui/value/secrets.h"
#include "ui/web/protocol/page_request.h"

namespace vitrine::ui {

// A web page as a layout describes it. Its secrets are still references.
struct WebPageSpec {
    std::string url;
    std::optional<Asset> file;
    std::optional<Duration> snapshot;
    std::optional<Duration> reload;
    double zoom = 1;
    std::optional<Rect> crop;
    std::string selector;
    std::string css;
    Headers headers;
    std::string username;
    std::string password;
    bool keep_cookies = false;
    std::optional<bool> interactive;
    std::optional<std::vector<std::string>> allow_hosts;
    Duration delay{0};
    Duration timeout = std::chrono::seconds(30);
    int memory_limit = 768;

    // `check` sets these.
    FileLocation location;
    std::shared_ptr<const std::string> html;
    std::string identity;  // the same for pages that may share a browser and a snapshot

    // Call this once the keys have been read from `map`. Throws BadInput.
    void check(const yaml::Node& map, yaml::Report& report);

    // The file, or the address without the parts that may hold a password or a token.
    [[nodiscard]] std::string name() const;

    // Adds this page's keys to `request`, whose `zoom` is the screen's. Throws FileError if a
    // secret cannot be read.
    [[nodiscard]] web::PageRequest complete(web::PageRequest request) const;
};

[[nodiscard]] yaml::Keys web_page_keys(WebPageSpec& page);

}  // namespace vitrine::ui
