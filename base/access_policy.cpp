#include "base/access_policy.h"

#include <algorithm>

namespace vitrine {

bool AccessPolicy::holds(const std::filesystem::path& path) const {
    std::error_code no_root;
    std::error_code no_path;
    const std::filesystem::path root = std::filesystem::canonical(folder, no_root);
    const std::filesystem::path full =
        std::filesystem::weakly_canonical(absolute(path, no_path), no_path);
    return !no_root && !no_path && path.native().find('\0') == std::string::npos &&
           std::mismatch(root.begin(), root.end(), full.begin(), full.end()).first == root.end();
}

}  // namespace vitrine
