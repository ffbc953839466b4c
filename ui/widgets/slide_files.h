#pragma once

#include <filesystem>

namespace vitrine::ui {

// Whether a slideshow plays a file of this name when it finds it in its folder.
[[nodiscard]] bool is_slide(const std::filesystem::path& path);

}  // namespace vitrine::ui
