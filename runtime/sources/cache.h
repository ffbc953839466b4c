#pragma once

#include <filesystem>

#include "ui/expr/source.h"

namespace vitrine::runtime {

// A source's bytes, with what a server said of them.
struct CachedBody {
    std::string body;
    std::string etag;
    std::string last_modified;
    std::string charset;
    Time obtained;
    std::string content_type;  // It is not stored.
};

// $CACHE_DIRECTORY, which systemd sets, or else vitrine in the user's cache folder.
[[nodiscard]] std::filesystem::path default_cache_folder();

// The last good copy of a source with a URL. docs/data.md gives the format of the file.
[[nodiscard]] std::optional<CachedBody> load_cached(const std::filesystem::path& folder,
                                                    const ui::Source& source);

// A power cut leaves the old file or the new. Throws std::system_error.
void save_cached(const std::filesystem::path& folder, const ui::Source& source,
                 const CachedBody& copy);

}  // namespace vitrine::runtime
