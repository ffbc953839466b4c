#pragma once

#include <set>

#include "base/owned.h"
#include "ui/image/image_cache.h"
#include "ui/paint/layer_content.h"
#include "ui/scene/layer_list_builder.h"
#include "ui/video/player_pool.h"

namespace vitrine::ui {

// A layout on one screen, at a time: draw lists for each image, and what changed in them.
class Scene : NonCopyable {
public:
    Scene(std::shared_ptr<const Layout> layout, const Viewport& viewport);

    [[nodiscard]] const Viewport& viewport() const { return viewport_; }

    // Only what the new layout draws differently becomes dirty.
    void set_layout(std::shared_ptr<const Layout> layout);

    // Redraws what is due. Time may also go back.
    void advance_to(Time now, const SceneInputs& inputs = {});

    // `never` for a still picture.
    [[nodiscard]] Time next_change() const { return next_change_; }

    // Starts decoding, on other threads, what the next cut will need. Call it after showing a
    // frame.
    void prepare_ahead();

    // Valid until the scene next changes.
    [[nodiscard]] std::vector<LayerFrame> pictures() const;
    void mark_shown();

    // Where they are on the upright screen, from the top. Valid until the scene next changes.
    [[nodiscard]] std::vector<HitArea> controls() const;

    [[nodiscard]] const std::set<PlayRecord>& plays() const { return plays_; }

    // Closes its videos, for a screen that is dark. The next advance opens them again.
    void suspend();

    // What could not be drawn since the last call. Such a widget keeps what it last drew.
    [[nodiscard]] std::vector<Problem> take_problems() { return std::exchange(problems_, {}); }

    // Warnings that have not been given before.
    [[nodiscard]] std::vector<Problem> take_notes();

private:
    struct WidgetState {
        Dependencies dependencies;
        std::vector<HitArea> controls;
    };

    struct LayerNode {
        LayerDesc layer_desc;
        LayerShape shape;
        LayerContent content;            // the background, then a slot for each part
        std::vector<WidgetState> parts;  // empty until it is first drawn
        bool outdated = true;            // in all its parts
        Time due = Time::min();
        Time cut = never;
    };

    void rebuild_layers();
    [[nodiscard]] Time preroll_videos(Time cut);
    void update(LayerNode& node);
    [[nodiscard]] DrawContext context_at(Time time, bool is_prefetch);
    void keep_notes(EvalContext& context);
    [[nodiscard]] std::optional<Recording> draw(LayerNode& node, size_t index);
    void prefetch(const LayerDesc& layer_desc, const ImageMapping& mapping, size_t part, Time time);

    std::shared_ptr<const Layout> layout_;
    Viewport viewport_;
    ImageCache image_cache_;
    VideoPlayerPool video_players_;
    SceneEnvironment environment_;
    std::optional<LayerListBuilder> layer_list_builder_;
    std::vector<LayerNode> nodes_;
    std::vector<Problem> problems_;
    std::vector<Problem> notes_;
    std::set<std::string> noted_;
    std::set<std::string> broken_slides_;
    std::set<PlayRecord> plays_;

    Time now_ = Time::min();
    Time next_change_ = Time::min();
    Time rebuild_due_ = Time::min();
    Time rebuild_content_change_ = never;
    Time prepared_for_ = never;
};

}  // namespace vitrine::ui
