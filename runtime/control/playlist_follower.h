#pragma once

#include "runtime/control/override_store.h"
#include "runtime/sign/sign.h"
#include "runtime/uploads/playlist_store.h"

namespace vitrine::runtime {

// Hands the stored playlists to a sign, and again whenever one that its layout plays changes.
class PlaylistFollower : NonCopyable {
public:
    PlaylistFollower(PlaylistStore store, OverrideStore& overrides)
        : store_(std::move(store)), overrides_(overrides) {}

    // A list that cannot be read keeps its slides, and is reported to the sign.
    void reload(Sign& sign);

    // Call this before each frame.
    void follow_layout(Sign& sign);

    // When `fd` is readable, call `take_news`. It is -1 while the layout plays no list.
    [[nodiscard]] int fd() const { return watcher_ ? watcher_->fd() : -1; }
    void take_news(Sign& sign);

private:
    PlaylistStore store_;
    OverrideStore& overrides_;
    ui::OwnerPlaylists playlists_;
    std::optional<std::set<std::string>> watched_;
    std::optional<FileWatcher> watcher_;
};

}  // namespace vitrine::runtime
