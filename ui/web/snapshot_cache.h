#pragma once

#include <filesystem>
#include <optional>

#include "base/time.h"
#include "ui/web/page_picture.h"

namespace vitrine::ui {

// The last snapshot of one page at one size, as a PNG file whose date is that of the snapshot.
class SnapshotCache {
public:
    struct Entry {
        std::shared_ptr<const PagePicture> picture;
        Duration age;  // negative if the clock has gone back
    };

    SnapshotCache(const std::filesystem::path& folder, const std::string& name, Extent size);

    // A file that is damaged counts as none.
    [[nodiscard]] std::optional<Entry> load() const;

    // A picture that is not new only renews the date, which spares a flash card. The folder keeps
    // the newest hundred. Throws std::system_error.
    void store(const PagePicture& picture, bool is_new) const;

private:
    std::filesystem::path path_;
    Extent size_;
};

}  // namespace vitrine::ui
