#pragma once

#include <set>

#include "base/owned.h"
#include "ui/image/image_cache.h"
#include "ui/scene/cross_fades.h"
#include "ui/scene/layer_list.h"
#include "ui/scene/scene_layer.h"
#include "ui/video/player_pool.h"
#include "ui/web/page_pool.h"

namespace vitrine::ui {

// A layout on one screen, at a time: draw lists for each image, and what changed in them.
class Scene : NonCopyable {
public:
    Scene(std::shared_ptr<const Layout> layout, const Viewport& viewport);

    [[nodiscard]] const Viewport& viewport() const { return viewport_; }

    // Only what the new layout draws differently becomes dirty.
    void set_layout(std::shared_ptr<const Layout> layout);

    // Redraws what is due, and what read an input that has changed. Time may also go back.
    void advance_to(Time now, const SceneInputs& inputs = {});

    // This is `never` for a still picture.
    [[nodiscard]] Time next_change() const { return next_change_; }

    // Starts decoding, on other threads, what the next change of content will need. Call it after
    // showing a frame.
    void prepare_ahead();

    // The images, which are valid until the scene next changes. The second form reuses a vector.
    [[nodiscard]] std::vector<LayerFrame> layer_frames() const;
    void layer_frames(std::vector<LayerFrame>& into) const;
    void mark_shown();

    // What takes touches, from the top, in the upright screen's pixels. It is valid until the scene
    // next changes.
    [[nodiscard]] std::vector<HitArea> hit_areas() const;

    [[nodiscard]] const std::set<PlayRecord>& plays() const { return plays_; }

    [[nodiscard]] const VideoPlayerPool& videos() const { return video_players_; }

    // Closes its videos and web pages, for a screen that is dark. The next advance opens them
    // again.
    void suspend();

    // What could not be drawn since the last call. Such a widget keeps what it last drew.
    [[nodiscard]] std::vector<Problem> take_problems() { return std::exchange(problems_, {}); }

    // Warnings that have not been given before.
    [[nodiscard]] std::vector<Problem> take_notes() { return std::exchange(notes_, {}); }

    // What is wrong now: on the screen, and on the other pages when they were last shown.
    [[nodiscard]] std::vector<Problem> current_problems() const;

    // How much work the scene has done so far.
    struct Counts {
        size_t draws = 0;  // of a widget or a sprite
        size_t list_builds = 0;
    };
    [[nodiscard]] Counts counts() const { return counts_; }

private:
    [[nodiscard]] DrawServices services();
    void update(bool inputs_changed);
    void match_layers();
    [[nodiscard]] Time preroll_videos();
    [[nodiscard]] Time preload_web_pages(bool is_rebuilt);
    [[nodiscard]] const LayerList& list_ahead(Time time);
    void gather_problems();
    void keep_notes(std::vector<Problem> notes);

    std::shared_ptr<const Layout> layout_;
    Viewport viewport_;
    SceneEnvironment environment_;
    ImageCache image_cache_;
    VideoPlayerPool video_players_;
    WebPagePool web_pages_;
    std::map<std::string, std::string> broken_slides_;

    std::optional<LayerList> list_;
    std::vector<SceneLayer> layers_;  // one for each entry of the list
    CrossFades cross_fades_;
    std::set<PlayRecord> plays_;

    // A second instance of the layout, which is advanced to times to come.
    std::optional<LayerList> list_ahead_;

    std::vector<Problem> problems_;
    std::vector<Problem> notes_;
    std::set<std::string> noted_;
    std::map<std::string, std::vector<Problem>> problems_by_page_;
    Counts counts_;

    Time now_ = Time::min();
    Time next_change_ = Time::min();
    Time prepared_for_ = never;
    Time next_preload_ = never;  // the first change of content whose web pages are not yet loading
};

}  // namespace vitrine::ui
