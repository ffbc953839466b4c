#pragma once

#include <filesystem>
#include <set>

#include "base/owned.h"

namespace vitrine::runtime {

// The CSV file that proof of play is collected into. Each row starts with a key, by which a batch
// that comes twice is counted once, even if the last attempt was cut off in the middle.
class PlayCsvWriter {
public:
    // Throws BadInput for a file that is something else, and std::runtime_error.
    explicit PlayCsvWriter(const std::filesystem::path& path);

    // Appends a batch, and returns once its rows are on the disk. Throws BadInput if it is
    // malformed.
    void add(const std::string& device, std::string_view batch);

    [[nodiscard]] size_t rows_added() const { return added_; }

private:
    std::filesystem::path path_;
    UniqueFd file_;
    std::set<std::string> keys_;
    size_t added_ = 0;
};

}  // namespace vitrine::runtime
