#include "ui/loader/data_files.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <set>

#include "base/access_policy.h"
#include "base/file.h"
#include "base/strings.h"
#include "ui/widgets/slide_files.h"

namespace vitrine::ui {
namespace {

namespace fs = std::filesystem;

constexpr size_t most_searched = 100'000;

// Turns "photos/{{ photo }}.jpg" into "photos/*.jpg".
std::string glob_of(std::string_view written) {
    std::string glob;
    for (size_t at = 0; at < written.size(); ++at) {
        if (written.substr(at).starts_with("{{")) {
            glob += '*';
            at = std::min(written.find("}}", at), written.size()) + 1;
        } else if (std::string_view("*?[").find(written[at]) != std::string_view::npos) {
            glob += {'[', written[at], ']'};
        } else {
            glob += written[at] == '\\' ? '/' : written[at];
        }
    }
    return glob;
}

bool is_font(const fs::path& path) {
    static const std::set<std::string> endings{".ttf", ".otf", ".ttc", ".woff", ".woff2"};
    return endings.contains(lowercase(path.extension().string()));
}

// Only pictures, videos and fonts count, so a secret beside them is never copied.
void add_matches(const FilePattern& pattern, const AccessPolicy& policy,
                 std::set<fs::path>& found) {
    const std::string_view written = pattern.written;
    const size_t fixed = written.find_last_of("/\\", written.find("{{")) + 1;
    std::string subfolder(written.substr(0, fixed));
    std::ranges::replace(subfolder, '\\', '/');
    const fs::path root = fs::absolute(pattern.folder / subfolder / ".").lexically_normal();
    const std::string glob = glob_of(written.substr(fixed));
    if (!policy.holds(root)) {
        return;
    }

    std::error_code error;
    size_t searched = 0;
    for (fs::recursive_directory_iterator entry(root, fs::directory_options::skip_permission_denied,
                                                error);
         !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
        if (++searched > most_searched) {
            throw FileError(fmt::format(
                "{} may name any of over 100,000 files; start it with the name of a folder",
                quote(written)));
        }
        const fs::path& path = entry->path();
        if (path.filename().string().starts_with('.')) {
            entry.disable_recursion_pending();
        } else if (fnmatch(glob.c_str(), path.lexically_relative(root).c_str(), FNM_LEADING_DIR) ==
                       0 &&
                   (is_font(path) || is_slide(path)) && policy.holds(path)) {
            found.insert(path);
        }
    }
}

}  // namespace

std::vector<fs::path> files_chosen_by_data(const Layout& layout, const fs::path& folder) {
    const bool has_local_feed = std::ranges::any_of(layout.all_sources(), [](const Source* source) {
        return source->file && source->format == Format::feed;
    });
    std::set<fs::path> found;
    for (const FilePattern& pattern : layout.file_patterns) {
        if (!pattern.is_address || has_local_feed) {
            add_matches(pattern, {folder}, found);
        }
    }
    return {found.begin(), found.end()};
}

}  // namespace vitrine::ui
