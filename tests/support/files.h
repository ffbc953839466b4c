#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/owned.h"

namespace vitrine::test {

[[nodiscard]] std::filesystem::path source_dir();
[[nodiscard]] std::filesystem::path layer_dir();

// A folder that lasts as long as one test.
class TempDir : NonCopyable {
public:
    TempDir();
    ~TempDir();

    [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
        return path_ / name;
    }

    // Replaces the file in one step, and returns its path.
    std::filesystem::path write(const std::string& name, std::string_view content) const;

    [[nodiscard]] std::vector<std::string> lines_of(const std::string& name) const;

private:
    std::filesystem::path path_;
};

// A shipped profile with other modes, so that a test can be small and need not wait for 60 Hz.
[[nodiscard]] std::string shipped_profile(const std::string& name, const std::string& mode);

[[nodiscard]] bool contains(std::string_view text, std::string_view part);

}  // namespace vitrine::test
