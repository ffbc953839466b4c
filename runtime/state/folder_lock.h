#pragma once

#include <filesystem>

#include "base/owned.h"

namespace vitrine::runtime {

// Makes a folder and its parents if they are missing, so that they outlast a power cut. Only the
// owner may enter those that it makes. Throws std::system_error.
void make_folder(const std::filesystem::path& folder);

// Makes a folder, and waits until no other thread or process holds it. Throws std::system_error.
class FolderLock {
public:
    explicit FolderLock(const std::filesystem::path& folder);

private:
    UniqueFd folder_;
};

}  // namespace vitrine::runtime
