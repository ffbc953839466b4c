#pragma once

#include "ui/model/layout.h"

namespace vitrine::ui {

// Throws BadInput with all that is wrong. Either way, `files` receives the files that were named.
[[nodiscard]] std::shared_ptr<const Layout> load_layout(
    const std::filesystem::path& file, AssetCheck asset_check = AssetCheck::headers,
    std::vector<std::filesystem::path>* files = nullptr,
    const std::shared_ptr<const AccessPolicy>& access_policy = nullptr);

[[nodiscard]] yaml::Keys layout_keys(Layout& layout);

}  // namespace vitrine::ui
