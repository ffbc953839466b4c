#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <set>

#include "runtime/sources/http_get.h"

namespace vitrine::runtime {

struct CachedPicture {
    std::filesystem::path path;
    Validators validators;
    std::string digest;  // of the content
    bool is_video = false;
};

struct PictureCacheLimits {
    uint64_t bytes = 256 << 20;
    size_t count = 4000;
};

// The pictures that have been downloaded, in a folder of bounded size. Any thread may use it.
//
// Each is a file with its content, and a small one beside it that describes the content. The second
// is written last, so a power cut never leaves half a picture in use.
class PictureCache {
public:
    explicit PictureCache(std::filesystem::path folder, PictureCacheLimits limits = {})
        : folder_(std::move(folder)), limits_(limits) {}

    [[nodiscard]] std::optional<CachedPicture> find(const std::string& name) const;

    // Makes room by deleting the pictures that were used longest ago, but none that is `in_use`.
    // `verify` gets the file before it replaces the old one. Throws std::runtime_error.
    CachedPicture store(const std::string& name, std::string_view content, CachedPicture picture,
                        const std::set<std::string>& in_use,
                        const std::function<void(const std::filesystem::path&)>& verify);

private:
    void make_room(const std::string& name, uint64_t bytes,
                   const std::set<std::string>& in_use) const;

    std::filesystem::path folder_;
    PictureCacheLimits limits_;
    std::mutex storing_;  // It also bounds memory, since only one picture is verified at a time.
};

}  // namespace vitrine::runtime
