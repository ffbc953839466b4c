#pragma once

#include <filesystem>
#include <optional>

#include "ui/image/file_type.h"

namespace vitrine::ui {

[[nodiscard]] bool has_picture_ending(const std::filesystem::path& path);

// What a file is, by its content. If that tells nothing, a video's ending counts. Throws FileError.
[[nodiscard]] FileType slide_type(const std::filesystem::path& path);

// Whether a slideshow plays this file when it finds it in its folder.
[[nodiscard]] bool is_slide(const std::filesystem::path& path);

// Whether a system or a program has left this file or folder for its own use.
[[nodiscard]] bool is_litter(const std::filesystem::path& path);

// What to do about a file that is no slide: "export this PowerPoint file as PDF".
[[nodiscard]] std::optional<std::string> cure_for(const std::filesystem::path& path);

}  // namespace vitrine::ui
