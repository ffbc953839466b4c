#pragma once

#include <filesystem>
#include <string>

namespace vitrine::ui {

// A path that has {{ }}, and so stands for every file that data may choose with it.
struct FilePattern {
    std::filesystem::path folder;  // that of the file in which it is written
    std::string written;           // "photos/{{ photo }}.jpg"
    bool is_address = false;       // its key is `url`, which names a file only for a local feed
};

}  // namespace vitrine::ui
