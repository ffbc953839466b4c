#pragma once

#include "ui/model/layout.h"

namespace vitrine::ui {

// Throws BadInput with all that is wrong. Either way, `files` receives the files that were named.
// AccessPolicy explains `link_targets`, which apply to the paths that data supplies.
[[nodiscard]] std::shared_ptr<const Layout> load_layout(
    const std::filesystem::path& file, AssetCheck asset_check = AssetCheck::headers,
    std::vector<std::filesystem::path>* files = nullptr,
    const std::shared_ptr<const AccessPolicy>& access_policy = nullptr,
    const std::vector<std::filesystem::path>& link_targets = {});

[[nodiscard]] yaml::Keys layout_keys(Layout& layout);

}  // namespace vitrine::ui
