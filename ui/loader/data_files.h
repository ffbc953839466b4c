#pragma once

#include "ui/model/layout.h"

namespace vitrine::ui {

// The pictures, videos and fonts that data may choose through a path with {{ }}, whether or not it
// names them now. All are inside `folder`, which is the layout's, and none is hidden. Throws
// FileError if there are too many files to search.
[[nodiscard]] std::vector<std::filesystem::path> files_chosen_by_data(
    const Layout& layout, const std::filesystem::path& folder);

}  // namespace vitrine::ui
