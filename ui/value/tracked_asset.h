#pragma once

#include <filesystem>

#include "base/problem.h"
#include "base/time.h"

namespace vitrine::ui {

// Asks for something that can change while the layout stays the same: a file that data names, or a
// picture at an address.
struct AssetRequest {
    std::filesystem::path file;
    std::string url;  // with its secrets still as references
    FileLocation location;
    Duration refresh{0};
    bool may_be_video = false;

    // If data supplied the address, this is what the author wrote, with its {{ }}.
    std::string written;
};

// What is known of such a file or picture.
struct TrackedAsset {
    std::filesystem::path path;  // empty while there is no copy
    std::string failure;         // why the last attempt to fetch it failed
    bool is_video = false;
    uint64_t revision = 0;  // raised whenever one of these changes, or the content does
};

// Keeps assets current for as long as someone holds them. It belongs to the scenes' thread.
class AssetTracker {
public:
    virtual ~AssetTracker() = default;

    // This never waits for a server. A copy from an earlier run is there at once.
    [[nodiscard]] virtual std::shared_ptr<const TrackedAsset> track(
        const AssetRequest& request) = 0;
};

}  // namespace vitrine::ui
