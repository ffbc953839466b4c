#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

namespace vitrine {

// What a layout that came over the network may read. Each FileLocation in its files carries this.
struct AccessPolicy {
    std::filesystem::path folder;
    std::set<std::string> secrets;  // as between the braces: "env:MENU_TOKEN"

    // A link inside `folder` may also lead into these. The last good copy is made of such links.
    std::vector<std::filesystem::path> link_targets;

    // Links are followed, and the file need not exist.
    [[nodiscard]] bool holds(const std::filesystem::path& path) const;
};

}  // namespace vitrine
