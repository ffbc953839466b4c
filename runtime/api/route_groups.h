#pragma once

#include "runtime/api/route.h"
#include "runtime/control/screenshot.h"
#include "runtime/pairing/pairing.h"

// Each group of routes has a file of its own. `control` must outlive the routes.
namespace vitrine::runtime {

// What the sign shows, and how it is doing.
[[nodiscard]] Routes status_routes(const ControlContext& control, OffscreenRenderer renderer);

// Layouts and bundles.
[[nodiscard]] Routes layout_routes(const ControlContext& control);

// Variables, pages, messages and power.
[[nodiscard]] Routes override_routes(const ControlContext& control);

[[nodiscard]] Routes playlist_routes(const ControlContext& control);

// The data files that the layout offers for replacement.
[[nodiscard]] Routes file_routes(const ControlContext& control);

// `pairing` is null for a sign that has only its token.
[[nodiscard]] Routes pairing_routes(const ControlContext& control, Pairing* pairing, bool has_tls);

// The management page, whose files are in `folder`.
[[nodiscard]] Routes page_routes(const std::filesystem::path& folder);

}  // namespace vitrine::runtime
