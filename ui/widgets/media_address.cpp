#include "ui/widgets/media_address.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ip_address.h"
#include "base/strings.h"
#include "ui/model/bindings.h"
#include "ui/video/clip.h"

namespace vitrine::ui {
namespace {

void read_address(MediaAddress& address, bool may_be_stream, const yaml::Node& node,
                  yaml::Report& report) {
    const std::string text(trim(yaml::read_scalar(node, "an address")));
    const std::string lower = lowercase(text);
    const bool is_http = lower.starts_with("http://") || lower.starts_with("https://");
    if (node.is_from_data && text.find(':') == std::string::npos && !text.starts_with('/')) {
        address.file = asset().read(node, report);
    } else if (may_be_stream && !node.is_from_data) {
        address.url = stream_address().read(node, report);
    } else if (is_http || (!node.is_from_data && text.starts_with("${"))) {
        address.url = text;
    } else {
        throw BadInput(node.location, "expected an address that starts with http:// or https://");
    }
    address.location = node.location;
    address.is_from_data = node.is_from_data;
}

}  // namespace

void MediaAddress::check(const yaml::Node& map) {
    const yaml::Node* const value = map.find("url");
    if (value == nullptr && refresh) {
        throw BadInput(yaml::location_of(map, "refresh"),
                       "refresh is for a url; a file is read again whenever it changes");
    }
    if (value == nullptr || !has_placeholder(*value)) {
        return;
    }
    written = value->text;
    if (url.empty() && written.find("${") != std::string::npos) {
        throw BadInput(value->location,
                       "url: an address with {{ }} cannot hold a secret, because the data could "
                       "send it to another host");
    }
}

AssetRequest MediaAddress::request(bool may_be_video) const {
    return {.url = url,
            .location = location,
            .refresh = refresh.value_or(std::chrono::hours(1)),
            .may_be_video = may_be_video,
            .written = is_from_data ? (written.empty() ? "{{ }}" : written) : ""};
}

const TrackedAsset& MediaAddress::fetch(EvalContext& context, bool may_be_video) const {
    const TrackedAsset& copy = context.asset(request(may_be_video));
    if (!copy.failure.empty()) {
        context.note({location, fmt::format("warning: cannot {} {}: {}",
                                            copy.path.empty() ? "fetch" : "refresh", quote(name()),
                                            copy.failure)});
    }
    return copy;
}

std::string MediaAddress::name() const {
    std::string text = url.substr(0, url.find_first_of("?#"));
    const size_t scheme = text.find("://");
    const size_t host = scheme == std::string::npos ? 0 : scheme + 3;
    const size_t user = text.rfind('@', text.find('/', host));
    return text.substr(user == std::string::npos ? host : user + 1);
}

yaml::Keys media_address_keys(MediaAddress& address, bool may_be_stream, std::string meaning) {
    return {
        {"url", "address", std::move(meaning),
         [&address, may_be_stream](const yaml::Node& node, yaml::Report& report) {
             read_address(address, may_be_stream, node, report);
         },
         [&address](yaml::Json& json) {
             if (!address.url.empty()) {
                 yaml::print_text(json, address.url);
             }
         },
         yaml::text().schema},
        key("refresh", address.refresh, duration(std::chrono::seconds(1)),
            "How often to ask whether the file at `url` has changed. Default: 1h"),
    };
}

yaml::ValueType<std::string> allowed_host() {
    yaml::ValueType<std::string> kind = yaml::text();
    kind.name = "host or network";
    kind.read = [](const yaml::Node& node, yaml::Report& /*report*/) {
        std::string host(trim(yaml::read_scalar(node, "a host")));
        if (!IpNetwork::parse(host) &&
            (host.empty() || host.find_first_of(":/*{ ") != std::string::npos)) {
            yaml::reject(node, "a host such as nas.local, or a network such as 192.168.1.0/24");
        }
        return host;
    };
    return kind;
}

}  // namespace vitrine::ui
