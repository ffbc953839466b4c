#include "ui/web/snapshot_cache.h"

#include <map>

#include "base/digest.h"
#include "base/file.h"
#include "base/png_writer.h"
#include "ui/image/image.h"

namespace vitrine::ui {
namespace {

using FileTime = std::filesystem::file_time_type;

void remove_oldest_snapshots(const std::filesystem::path& folder,
                             const std::filesystem::path& newest) {
    constexpr size_t most_snapshots = 100;
    std::error_code ignored;
    std::multimap<FileTime, std::filesystem::path> others;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        if (entry.path() != newest) {
            others.emplace(entry.last_write_time(ignored), entry.path());
        }
    }
    for (; others.size() >= most_snapshots; others.erase(others.begin())) {
        remove(others.begin()->second, ignored);
    }
}

}  // namespace

SnapshotCache::SnapshotCache(const std::filesystem::path& folder, const std::string& name,
                             Extent size)
    : path_(folder / "snapshots" / (sha256(name) + ".png")), size_(size) {}

std::optional<SnapshotCache::Entry> SnapshotCache::load() const {
    try {
        const Image image(path_);
        if (image.size() != size_) {
            return std::nullopt;
        }
        const Bitmap bitmap = image.decode(to_box(whole(size_)), size_);
        return Entry{read_page_picture(size_, [&](int y) { return bitmap.row(y); }),
                     std::chrono::floor<Duration>(FileTime::clock::now() - last_write_time(path_))};
    } catch (const std::runtime_error&) {
        return std::nullopt;
    }
}

void SnapshotCache::store(const PagePicture& picture, bool is_new) const {
    if (!is_new && exists(path_)) {
        last_write_time(path_, FileTime::clock::now());
        return;
    }
    create_directories(path_.parent_path());
    permissions(path_.parent_path(), std::filesystem::perms::owner_all);
    replace_file(path_, encode_png(picture.joined().pixels, size_.width),
                 Durability::survives_power_cut);
    remove_oldest_snapshots(path_.parent_path(), path_);
}

}  // namespace vitrine::ui
