#pragma once

#include <string_view>

namespace vitrine::ui {

enum class FileType { unknown, jpeg, png, webp, gif, heic, avif, svg, pdf, video };

// Tells what a file is from its first 4096 bytes.
[[nodiscard]] FileType file_type_of(std::string_view start);

[[nodiscard]] inline bool is_picture(FileType type) {
    return type != FileType::unknown && type != FileType::video;
}

}  // namespace vitrine::ui
