#pragma once

#include <filesystem>
#include <string>

#include "base/time.h"

namespace vitrine::runtime {

inline constexpr int most_uploaded_pages = 200;

// What a slideshow must know of a file to give it its turns. It is stored, so that a sign opens no
// upload before that is due.
struct MediaFacts {
    std::string kind;  // "picture", "pdf" or "video"
    int pages = 1;
    Duration start{0};  // These two are a video's: see ui::Clip.
    Duration length{0};
};

struct ProbedMedia {
    MediaFacts facts;
    std::string thumbnail;  // a PNG
};

// Decodes a file as a slideshow would. Throws BadInput, which calls the file `name` and says why it
// cannot play.
[[nodiscard]] ProbedMedia probe_media(const std::filesystem::path& path, const std::string& name);

}  // namespace vitrine::runtime
