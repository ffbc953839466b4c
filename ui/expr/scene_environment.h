#pragma once

#include "ui/expr/selection_cache.h"
#include "ui/time/locale.h"
#include "ui/value/remote_overrides.h"
#include "ui/value/session_state.h"
#include "ui/value/table.h"
#include "ui/value/tracked_asset.h"

namespace vitrine::ui {

struct Source;
class WebContext;

// What the picture depends on, besides the layout and the time.
struct SceneInputs {
    std::shared_ptr<const SourceSnapshot> data = std::make_shared<SourceSnapshot>();
    bool time_is_valid = true;

    // Time is running: sound plays, and a frame does not wait for a video's picture.
    bool live = false;

    std::shared_ptr<const SessionState> session = std::make_shared<SessionState>();
    std::shared_ptr<const RemoteOverrides> overrides = std::make_shared<RemoteOverrides>();

    // Without a tracker, no address is fetched. The number is raised whenever an asset changes.
    std::shared_ptr<AssetTracker> assets;
    uint64_t assets_revision = 0;

    // Without this, no browser is started, and a web page is black.
    std::shared_ptr<WebContext> web;

    bool operator==(const SceneInputs&) const = default;
};

// The layout's settings and the current inputs, which all expressions of a scene share.
struct SceneEnvironment {
    TimeZone zone;
    Locale locale;
    bool reduced_motion = false;
    const std::vector<Source>* sources = nullptr;
    const Variables* variables = nullptr;  // with the values that the layout gives them
    SceneInputs inputs;
    mutable SelectionCache selection_cache;

    // An action can meet input that the session no longer has, such as in a server's answer.
    bool acts_for_visitor = false;

    // The state of the source with this Source::id. It is empty until the source has been read.
    [[nodiscard]] const SourceState& source_state(const std::string& id) const;

    // A variable or another entry of the session, or "". A visitor's value comes before an
    // operator's, and that before the layout's.
    [[nodiscard]] const std::string& entry(const std::string& key) const;
};

}  // namespace vitrine::ui
