#pragma once

#include <filesystem>

#include "base/owned.h"

namespace vitrine {

// A new, private folder, which goes with all that is in it.
class TemporaryFolder : NonCopyable {
public:
    TemporaryFolder();  // throws std::system_error
    ~TemporaryFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

}  // namespace vitrine
