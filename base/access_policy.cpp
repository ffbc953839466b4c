#include "base/access_policy.h"

#include <algorithm>

namespace vitrine {
namespace {

bool is_inside(const std::filesystem::path& path, const std::filesystem::path& root) {
    return std::mismatch(root.begin(), root.end(), path.begin(), path.end()).first == root.end();
}

bool leads_into(const std::filesystem::path& path, const std::filesystem::path& folder) {
    std::error_code no_root;
    std::error_code no_path;
    const std::filesystem::path root = std::filesystem::canonical(folder, no_root);
    const std::filesystem::path full =
        std::filesystem::weakly_canonical(absolute(path, no_path), no_path);
    return !no_root && !no_path && is_inside(full, root);
}

}  // namespace

bool AccessPolicy::holds(const std::filesystem::path& path) const {
    const auto is_linked_to = [&](const std::filesystem::path& target) {
        return is_inside(path.lexically_normal(), folder) && leads_into(path, target);
    };
    return path.native().find('\0') == std::string::npos &&
           (leads_into(path, folder) || std::ranges::any_of(link_targets, is_linked_to));
}

}  // namespace vitrine
