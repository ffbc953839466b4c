#include "ui/image/file_type.h"

#include <algorithm>
#include <array>

namespace vitrine::ui {
namespace {

// HEIC, AVIF, MP4 and QuickTime files all start with a box that lists their brands.
FileType type_by_brands(std::string_view start) {
    const size_t box_size = static_cast<unsigned char>(start[3]);
    const auto has = [&](std::initializer_list<std::string_view> brands) {
        for (size_t at = 8; at + 4 <= std::min(box_size, start.size()); at += 4) {
            if (std::ranges::count(brands, start.substr(at, 4)) > 0) {
                return true;
            }
        }
        return false;
    };
    if (has({"avif", "avis"})) {
        return FileType::avif;
    }
    if (has({"heic", "heix", "hevc", "mif1", "msf1"})) {
        return FileType::heic;
    }
    return has({"M4A ", "M4B ", "crx "}) ? FileType::unknown : FileType::video;  // sound, or raw
}

// A web page may have a drawing in it too.
bool is_svg(std::string_view start) {
    const size_t first = start.find_first_not_of("\xef\xbb\xbf \t\r\n");
    const size_t root = start.find("<svg");
    return root != std::string_view::npos && start[first] == '<' &&
           root < std::min({start.find("<html"), start.find("<HTML"), start.find("<body")});
}

}  // namespace

FileType file_type_of(std::string_view start) {
    constexpr std::array<std::pair<std::string_view, FileType>, 5> signatures{{
        {"\xff\xd8\xff", FileType::jpeg},
        {"\x89PNG", FileType::png},
        {"GIF8", FileType::gif},
        {"%PDF-", FileType::pdf},
        {"\x1a\x45\xdf\xa3", FileType::video},  // Matroska and WebM
    }};
    start = start.substr(0, 4096);
    for (const auto& [signature, type] : signatures) {
        if (start.starts_with(signature)) {
            return type;
        }
    }
    if (start.size() >= 12 && start.starts_with("RIFF") && start.substr(8, 4) == "WEBP") {
        return FileType::webp;
    }
    if (start.size() >= 12 && start.substr(4, 4) == "ftyp") {
        return type_by_brands(start);
    }
    return is_svg(start) ? FileType::svg : FileType::unknown;
}

}  // namespace vitrine::ui
