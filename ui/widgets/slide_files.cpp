#include "ui/widgets/slide_files.h"

#include <set>

#include "base/strings.h"
#include "ui/video/clip.h"

namespace vitrine::ui {

// Hidden files are left out, and with them rsync's temporary ones.
bool is_slide(const std::filesystem::path& path) {
    static const std::set<std::string> pictures{".jpg", ".jpeg", ".png", ".webp",
                                                ".gif", ".svg",  ".pdf"};
    return !path.filename().string().starts_with('.') &&
           (pictures.contains(lowercase(path.extension().string())) || has_video_ending(path));
}

}  // namespace vitrine::ui
