#pragma once

#include "ui/widgets/slides.h"

namespace vitrine::ui {

// The slides in a folder, ordered by name, with "2.jpg" before "10.jpg". Each other file earns a
// warning, unless it is litter. If `subfolders` is not set, they count only where the folder has no
// slides of its own.
[[nodiscard]] std::vector<Slide> slides_in(const Asset& folder, std::optional<bool> subfolders,
                                           yaml::Report& report);

}  // namespace vitrine::ui
