#pragma once

#include <optional>

#include "base/problem.h"

namespace vitrine::ui {

// How much of each image and video is read.
enum class AssetCheck {
    headers,
    images,  // all of the images that widgets show, unless they were read before
    all,     // also videos, and what is in playlists, which only earns a warning
};

// That of a `video` widget. A layout with a faulty one still works, and shows the fallback.
struct VideoFile {
    std::string typed;
    std::optional<Problem> fault;
};

}  // namespace vitrine::ui
