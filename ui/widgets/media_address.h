#pragma once

#include "ui/expr/eval_context.h"

namespace vitrine::ui {

// The keys `url` and `refresh` of a picture, a slide or a video.
struct MediaAddress {
    std::string url;  // with its secrets still as references
    FileLocation location;
    bool is_from_data = false;

    // A feed that lies beside the layout may give a relative path in place of an address.
    std::optional<Asset> file;

    std::optional<Duration> refresh;
    std::string written;  // the key's value with its {{ }}, if it has any

    // Call this once the keys have been read from `map`. Throws BadInput.
    void check(const yaml::Node& map);

    // Its copy in the cache. A failure to fetch it is noted, even if there is an older copy.
    const TrackedAsset& fetch(EvalContext& context, bool may_be_video = false) const;
    [[nodiscard]] AssetRequest request(bool may_be_video) const;

    // The address for a message, without the parts that may hold a password or a token.
    [[nodiscard]] std::string name() const;
};

// With `may_be_stream` the author may also write an RTSP address. Data never may.
[[nodiscard]] yaml::Keys media_address_keys(MediaAddress& address, bool may_be_stream,
                                            std::string meaning);

// An entry of `allow_hosts`.
[[nodiscard]] yaml::ValueType<std::string> allowed_host();

}  // namespace vitrine::ui
