#include "runtime/sign/last_good.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "base/digest.h"
#include "base/file.h"

namespace vitrine::runtime {
namespace {

namespace fs = std::filesystem;

constexpr int state_version = 1;
constexpr const char* index_name = "index.json";

// Larger files, such as films, are used where they lie.
constexpr size_t most_mib_a_file = 16;
constexpr size_t most_mib_in_all = 64;

// For each absolute path, the digest of its copy, or "" if it has none.
using Index = std::map<std::string, std::string>;

// Links are not followed, because the copy must have the names that the layout uses.
fs::path full_name(const fs::path& path) {
    const fs::path name = fs::absolute(path).lexically_normal();
    return name.has_filename() ? name : name.parent_path();
}

std::optional<std::string> content_of(const fs::path& path, size_t most_bytes = SIZE_MAX) {
    if (std::error_code ignored; fs::file_size(path, ignored) > most_bytes) {
        return std::nullopt;
    }
    try {
        return read_file(path, most_mib_a_file);
    } catch (const FileError&) {
        return std::nullopt;
    }
}

// A time in the future says only that the clock has not been set yet.
bool changed_since(const fs::path& path, std::chrono::system_clock::time_point since) {
    using namespace std::chrono;
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) {
        return true;
    }
    const auto changed =
        sys_seconds(seconds(status.st_ctim.tv_sec)) + nanoseconds(status.st_ctim.tv_nsec);
    return changed > since && changed <= system_clock::now();
}

void write_unless_same(const fs::path& path, const std::string& content) {
    if (content_of(path) != content) {
        fs::create_directories(path.parent_path());
        replace_file(path, content, Durability::survives_power_cut);
    }
}

// This also removes the temporary files that a power cut left behind.
void remove_all_but(const Index& index, const fs::path& folder) {
    std::set<std::string> wanted{index_name};
    for (const auto& [path, digest] : index) {
        wanted.insert(digest);
    }
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        if (!wanted.contains(entry.path().filename())) {
            fs::remove(entry);
        }
    }
}

Index read_index(const fs::path& file) {
    try {
        const auto json = nlohmann::json::parse(read_file(file, most_mib_a_file));
        if (json.at("version") != state_version) {
            throw FileError(fmt::format("{} is of version {}, and this Vitrine reads version {}",
                                        file.string(), json.at("version").dump(), state_version));
        }
        return json.at("files");
    } catch (const nlohmann::json::exception&) {
        throw FileError(file.string() + " is damaged");
    }
}

// A folder that already holds copies gets links to the rest of its entries.
void link_to(const fs::path& target, const fs::path& link) {
    std::error_code ignored;
    if (fs::is_directory(fs::symlink_status(link))) {
        for (const fs::directory_entry& entry : fs::directory_iterator(target, ignored)) {
            fs::create_symlink(entry, link / entry.path().filename(), ignored);
        }
    } else {
        fs::create_directories(link.parent_path());
        fs::create_symlink(target, link);
    }
}

}  // namespace

LastGood::LastGood(const fs::path& layout, const fs::path& state)
    : layout_(full_name(layout)),
      folder_(fs::absolute(state) /
              fmt::format("{}-{:.12}", layout_.stem().string(), sha256(layout_.native()))) {}

LastGood::~LastGood() {
    remove_unpacked();
}

void LastGood::save(const LayoutFiles& layout_files, const std::stop_token& stop) const {
    Index index;
    for (const fs::path& path : layout_files.live) {
        index.try_emplace(full_name(path));
    }
    size_t room = most_mib_in_all << 20;
    for (const auto* const paths : {&layout_files.fixed, &layout_files.chosen_by_data}) {
        for (const fs::path& path : *paths) {
            const auto [entry, is_new] = index.try_emplace(full_name(path));
            if (!is_new || fs::is_directory(path)) {
                continue;
            }
            const std::optional<std::string> content = content_of(path, room);
            if (stop.stop_requested() ||
                (paths == &layout_files.fixed && changed_since(path, layout_files.read_from))) {
                return;
            }
            if (content) {
                room -= content->size();
                entry->second = sha256(*content);
                write_unless_same(folder_ / entry->second, *content);
            }
        }
    }

    const nlohmann::json json{{"version", state_version}, {"files", index}};
    write_unless_same(folder_ / index_name,
                      json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
    remove_all_but(index, folder_);
}

bool LastGood::exists() const {
    std::error_code ignored;
    return fs::exists(folder_ / index_name, ignored);
}

fs::path LastGood::unpack() {
    const Index index = read_index(folder_ / index_name);
    remove_unpacked();
    std::string name = fs::temp_directory_path() / "vitrine-last-good-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
        throw FileError(fmt::format("cannot make {}: {}", name, errno_text(errno)));
    }
    unpacked_ = name;

    // Going backwards puts a folder's entries before the folder, so no link is made through
    // another.
    for (auto entry = index.rbegin(); entry != index.rend(); ++entry) {
        const auto& [path, digest] = *entry;
        if (!digest.empty() && sha256(content_of(folder_ / digest).value_or("")) != digest) {
            throw FileError(fmt::format("the copy of {} is damaged", path));
        }
        link_to(digest.empty() ? fs::path(path) : folder_ / digest,
                unpacked_ / full_name(path).relative_path());
    }

    // A layout also names files that are read only when needed, such as a source's secrets.
    link_to(layout_.parent_path(), unpacked_ / layout_.parent_path().relative_path());
    return unpacked_ / layout_.relative_path();
}

void LastGood::remove_unpacked() {
    std::error_code ignored;
    fs::remove_all(std::exchange(unpacked_, {}), ignored);
}

}  // namespace vitrine::runtime
