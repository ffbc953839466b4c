#pragma once

#include <filesystem>

#include "base/owned.h"

namespace vitrine {

// Makes a new, private folder, and removes it with its contents when it is destroyed.
class TemporaryFolder : NonCopyable {
public:
    TemporaryFolder();  // throws std::system_error
    ~TemporaryFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

}  // namespace vitrine
