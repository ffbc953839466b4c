#include "runtime/sources/picture_cache.h"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>

#include "base/file.h"
#include "base/strings.h"

namespace vitrine::runtime {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view picture_heading = "vitrine picture 1";

fs::path description_of(fs::path content) {
    return content += ".about";
}

// The description's time is that of the last use. It is set rarely, which spares an SD card.
void mark_used(const fs::path& description) {
    std::error_code ignored;
    const fs::file_time_type now = fs::file_time_type::clock::now();
    if (fs::last_write_time(description, ignored) < now - std::chrono::hours(6)) {
        fs::last_write_time(description, now, ignored);
    }
}

}  // namespace

std::optional<CachedPicture> PictureCache::find(const std::string& name) const {
    const fs::path path = folder_ / name;
    std::string description;
    try {
        description = read_file(description_of(path), 1);
    } catch (const FileError&) {
        return std::nullopt;
    }
    const std::vector<std::string_view> lines = split(description, '\n');
    if (std::error_code ignored; lines.size() < 6 || lines[0] != picture_heading ||
                                 lines[5] != std::to_string(fs::file_size(path, ignored))) {
        return std::nullopt;
    }
    mark_used(description_of(path));
    return CachedPicture{path,
                         {std::string(lines[1]), std::string(lines[2])},
                         std::string(lines[3]),
                         lines[4] == "video"};
}

CachedPicture PictureCache::store(const std::string& name, std::string_view content,
                                  CachedPicture picture, const std::set<std::string>& in_use,
                                  const std::function<void(const fs::path&)>& verify) {
    const std::scoped_lock lock(storing_);
    g_mkdir_with_parents(folder_.c_str(), 0700);
    picture.path = folder_ / name;
    const fs::path draft = fmt::format("{}.{}.draft", picture.path.string(), gettid());
    replace_file(draft, content, Durability::survives_power_cut);
    try {
        verify(draft);
        make_room(name, content.size(), in_use);
        fs::rename(draft, picture.path);
    } catch (const std::runtime_error&) {
        std::error_code ignored;
        fs::remove(draft, ignored);
        throw;
    }
    replace_file(description_of(picture.path),
                 fmt::format("{}\n{}\n{}\n{}\n{}\n{}\n", picture_heading, picture.validators.etag,
                             picture.validators.last_modified, picture.digest,
                             picture.is_video ? "video" : "picture", content.size()),
                 Durability::survives_power_cut);
    return picture;
}

// A draft that a power cut left behind has no description, and so counts as the oldest file.
void PictureCache::make_room(const std::string& name, uint64_t bytes,
                             const std::set<std::string>& in_use) const {
    std::error_code error;
    const auto for_each_other = [&](const std::function<void(const std::string&, uint64_t)>& use) {
        for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
            const std::string file = entry.path().filename();
            const uint64_t size = entry.file_size(error);
            if (!error && !file.ends_with(".about") && !file.starts_with(name)) {
                use(file, size);
            }
        }
    };
    size_t count = 1;
    for_each_other([&](const std::string& /*file*/, uint64_t size) {
        bytes += size;
        ++count;
    });
    if (bytes <= limits_.bytes && count <= limits_.count) {
        return;
    }

    // This holds names, because a path takes several times the memory.
    std::vector<std::tuple<fs::file_time_type, std::string, uint64_t>> unused;
    for_each_other([&](const std::string& file, uint64_t size) {
        if (!in_use.contains(file)) {
            unused.emplace_back(fs::last_write_time(description_of(folder_ / file), error), file,
                                size);
        }
    });
    std::ranges::sort(unused, std::greater());
    for (; bytes > limits_.bytes || count > limits_.count; --count, unused.pop_back()) {
        if (unused.empty()) {
            throw FileError(
                fmt::format("the pictures in use are past the cache's limit of {} MiB or {} files",
                            limits_.bytes >> 20, limits_.count));
        }
        const auto& [used, file, size] = unused.back();
        const fs::path path = folder_ / file;
        fs::remove(description_of(path), error);
        fs::remove(path, error);
        bytes -= size;
    }
}

}  // namespace vitrine::runtime
