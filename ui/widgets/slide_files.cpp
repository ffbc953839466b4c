#include "ui/widgets/slide_files.h"

#include <array>
#include <map>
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

// A file that only has the ending counts too, so that its fault is reported when its turn comes.
bool is_slide(const std::filesystem::path& path) {
    try {
        return !is_litter(path) && (has_picture_ending(path) || has_video_ending(path) ||
                                    slide_type(path) != FileType::unknown);
    } catch (const FileError&) {
        return false;
    }
}

// The hidden files include rsync's temporary ones.
bool is_litter(const std::filesystem::path& path) {
    static const std::set<std::string> names{
        "thumbs.db", "ehthumbs.db", "desktop.ini",  "__macosx",   "@eadir",
        "#recycle",  "icon\r",      "$recycle.bin", "lost+found", "system volume information"};
    static const std::set<std::string> endings{".tmp",      ".part",     ".partial", ".crdownload",
                                               ".download", ".filepart", ".aae",     ".xmp",
                                               ".thm",      ".bak",      ".lock"};
    const std::string name = lowercase(path.filename().string());
    return name.starts_with('.') || name.starts_with("~$") || name.ends_with('~') ||
           name.ends_with(":zone.identifier") || names.contains(name) ||
           endings.contains(lowercase(path.extension().string()));
}

std::optional<std::string> cure_for(const std::filesystem::path& path) {
    static const std::map<std::string_view, std::string_view> cures{
        {".ppt .pptx .pps .ppsx ", "export this PowerPoint file as PDF"},
        {".doc .docx .rtf ", "export this Word file as PDF"},
        {".key .odp .odt .odg .pages .pub .ai .eps .indd ", "export this document as PDF"},
        {".xls .xlsx .ods .csv ", "export this table as PDF, or show it through a source"},
        {".bmp .tif .tiff .psd .jxl .dng .cr2 .cr3 .nef .arw ",
         "export this picture as JPEG or PNG"},
        {".avi .wmv .mpg .mpeg .flv .mts .ts ", "convert this video to MP4"},
        {".zip .7z .rar .tar .gz ", "unpack this archive"},
    };
    const std::string ending = lowercase(path.extension().string()) + ' ';
    for (const auto& [endings, cure] : cures) {
        if (ending.size() > 1 && endings.find(ending) != std::string_view::npos) {
            return std::string(cure);
        }
    }
    return std::nullopt;
}

}  // namespace vitrine::ui
