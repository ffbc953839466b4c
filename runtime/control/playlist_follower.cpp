#include "runtime/control/playlist_follower.h"

namespace vitrine::runtime {

// All lists are read, so that the first frame of another layout has its own.
void PlaylistFollower::reload(Sign& sign) {
    ui::OwnerPlaylists fresh;
    std::string problem;
    for (const std::string& list : store_.names()) {
        try {
            fresh[list] = std::make_shared<const std::vector<ui::Slide>>(store_.slides(list));
        } catch (const std::runtime_error& error) {
            problem = error.what();
            if (playlists_.contains(list)) {
                fresh[list] = playlists_.at(list);
            }
        }
    }
    sign.report("playlists", problem);
    playlists_ = std::move(fresh);
    overrides_.set_playlists(playlists_);
}

void PlaylistFollower::follow_layout(Sign& sign) {
    const std::set<std::string>& played = sign.layout()->playlists;
    if (watched_ == played) {
        return;
    }
    watched_ = played;
    watcher_.reset();
    if (!played.empty()) {
        std::vector<std::filesystem::path> indexes;
        indexes.reserve(played.size());
        for (const std::string& list : played) {
            indexes.push_back(store_.index_of(list));
        }
        watcher_.emplace().watch(std::move(indexes));
    }
    reload(sign);
}

void PlaylistFollower::take_news(Sign& sign) {
    if (watcher_ && watcher_->take_change()) {
        reload(sign);
    }
}

}  // namespace vitrine::runtime
