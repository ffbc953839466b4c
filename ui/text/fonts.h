#pragma once

#include <filesystem>
#include <string>
#include <vector>

struct _PangoContext;  // NOLINT(bugprone-reserved-identifier): Pango's own name

namespace vitrine::ui {

// Lays text out without hinting, so that lines break alike at every scale.
[[nodiscard]] _PangoContext* text_context();

// Returns a family name that means this file alone, even if its family is also installed.
// Throws FileError.
[[nodiscard]] std::string load_font_file(const std::filesystem::path& path);

[[nodiscard]] const std::vector<std::string>& installed_font_families();

// `name` may be a generic name such as serif, or a list with commas, of which one will do.
[[nodiscard]] bool has_font_family(const std::string& name);

}  // namespace vitrine::ui
