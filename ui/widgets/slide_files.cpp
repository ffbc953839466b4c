#include "ui/widgets/slide_files.h"

#include <array>
#include <set>

#include "base/file.h"
#include "base/strings.h"
#include "ui/video/clip.h"

namespace vitrine::ui {

bool has_picture_ending(const std::filesystem::path& path) {
    static const std::set<std::string> endings{".jpg", ".jpeg", ".png",  ".webp", ".gif",
                                               ".svg", ".pdf",  ".heic", ".heif", ".avif"};
    return endings.contains(lowercase(path.extension().string()));
}

FileType slide_type(const std::filesystem::path& path) {
    std::array<char, 4096> start{};
    const ssize_t size = read(open_regular_file(path).get(), start.data(), start.size());
    const FileType type =
        file_type_of({start.data(), static_cast<size_t>(std::max<ssize_t>(size, 0))});
    return type == FileType::unknown && has_video_ending(path) ? FileType::video : type;
}

// Hidden files are left out, and with them rsync's temporary ones.
bool is_slide(const std::filesystem::path& path) {
    return !path.filename().string().starts_with('.') &&
           (has_picture_ending(path) || has_video_ending(path));
}

}  // namespace vitrine::ui
