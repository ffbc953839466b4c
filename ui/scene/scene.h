#pragma once

#include <set>

#include "base/owned.h"
#include "ui/image/image_cache.h"
#include "ui/scene/layer_list_builder.h"
#include "ui/paint/layer_content.h"
#include "ui/video/player_pool.h"

namespace vitrine::ui {

// A layout on one screen, at a time: draw lists for each image, and what changed in them.
class Scene : Pinned {
public:
    Scene(std::shared_ptr<const Layout> layout, const Viewport& viewport);

    [[nodiscard]] const Viewport& viewport() const { return viewport_; }

    // Only what the new layout draws differently becomes dirty.
    void set_layout(std::shared_ptr<const Layout> layout);

    // Redraws what is due. Time may also go back.
    void advance_to(Time now, const World& world = {});

    // `never` for a still picture.
    [[nodiscard]] Time next_change() const { return next_change_; }

    // Starts decoding, on other threads, what the next cut will need. Call it after showing a
    // frame.
    void prepare_ahead();

    // Valid until the scene next changes.
    [[nodiscard]] std::vector<LayerPicture> pictures() const;
    void mark_shown();

    // Where they are on the upright screen, from the top. Valid until the scene next changes.
    [[nodiscard]] std::vector<Control> controls() const;

    [[nodiscard]] const std::set<Play>& plays() const { return plays_; }

    // Closes its videos, for a screen that is dark. The next advance opens them again.
    void rest();

    // What could not be drawn since the last call. Such a widget keeps what it last drew.
    [[nodiscard]] std::vector<Problem> take_problems() { return std::exchange(problems_, {}); }

    // Warnings that have not been given before.
    [[nodiscard]] std::vector<Problem> take_notes();

private:
    struct Part {
        Time due = Time::min();
        Time cut = never;
        bool used_world = false;
        std::set<std::string> keys_read;  // of the visit
        std::vector<Control> controls;
    };

    struct View {
        Shot shot;
        LayerShape shape;
        Sheet sheet;              // the background, then a slot for each part
        std::vector<Part> parts;  // empty until it is first drawn
        bool outdated = true;     // in all its parts
        Time due = Time::min();
        Time cut = never;
    };

    void recast();
    [[nodiscard]] Time cue_videos(Time cut);
    void update(View& view, const std::function<bool(const Part&)>& is_stale);
    [[nodiscard]] std::optional<Sketched> draw(View& view, size_t index);
    void rehearse(const Shot& shot, const Raster& raster, size_t part, Time time);

    std::shared_ptr<const Layout> layout_;
    Viewport viewport_;
    PictureCache pictures_;
    Projector projector_;
    Setting setting_;
    std::optional<Director> director_;
    std::vector<View> views_;
    std::vector<Problem> problems_;
    std::set<std::string> noted_;
    std::set<Play> plays_;

    Time now_ = Time::min();
    Time next_change_ = Time::min();
    Time cast_due_ = Time::min();
    Time cast_cut_ = never;
    Time prepared_for_ = never;
};

}  // namespace vitrine::ui
