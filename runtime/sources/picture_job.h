#pragma once

#include "runtime/sources/picture_cache.h"
#include "ui/model/layout.h"

namespace vitrine::runtime {

inline constexpr size_t max_download_mib = 32;

// One attempt to bring a picture at an address up to date. It owns all that it needs, and runs on
// any thread.
struct PictureJob {
    struct Result {
        std::optional<CachedPicture> copy;  // the old one after a failure
        std::string failure;
        Duration pause{0};  // the least wait before the next attempt
    };

    ui::AssetRequest request;
    std::string name;  // in the cache
    std::optional<CachedPicture> before;
    std::shared_ptr<PictureCache> cache;
    std::set<std::string> in_use;
    std::shared_ptr<const ui::Layout> layout;
    std::shared_ptr<const ui::SourceSnapshot> data;
    const std::atomic<bool>* cancelled = nullptr;
    Time now;

    [[nodiscard]] Result run() const;
};

}  // namespace vitrine::runtime
