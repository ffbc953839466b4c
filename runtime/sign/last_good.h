#pragma once

#include <chrono>
#include <filesystem>
#include <stop_token>
#include <vector>

#include "base/owned.h"

namespace vitrine::runtime {

// The files that a layout was loaded from.
struct LayoutFiles {
    // The layout, and then its includes, images and fonts.
    std::vector<std::filesystem::path> fixed;
    std::vector<std::filesystem::path> live;  // Data files, which are not copied but read in place.
    std::chrono::system_clock::time_point read_from;
    std::vector<std::filesystem::path> chosen_by_data;  // These are copied while there is room.
};

// The stored copy of one layout and its files. docs/deployment.md gives the format.
//
// Each file is stored under its digest, and is on the disk before the index that names it replaces
// the last. So a power cut leaves the old set or the new, and what has not changed is not written.
class LastGood : NonCopyable {
public:
    LastGood(const std::filesystem::path& layout, const std::filesystem::path& state);
    ~LastGood();

    // Does nothing if a file has changed since it was loaded. Throws std::runtime_error.
    void save(const LayoutFiles& layout_files, const std::stop_token& stop = {}) const;

    [[nodiscard]] bool exists() const;

    // Rebuilds the files' folders in a temporary folder that lasts until the next call, and returns
    // the layout's path there. Throws std::runtime_error if the copy is damaged.
    [[nodiscard]] std::filesystem::path unpack();

    // The folders that the links in the unpacked folder lead into.
    [[nodiscard]] std::vector<std::filesystem::path> link_targets() const {
        return {folder_, layout_.parent_path()};
    }

private:
    void remove_unpacked();

    std::filesystem::path layout_;
    std::filesystem::path folder_;
    std::filesystem::path unpacked_;
};

}  // namespace vitrine::runtime
