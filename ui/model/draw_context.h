#pragma once

#include <set>

#include "ui/expr/eval_context.h"
#include "ui/model/hit_area.h"
#include "ui/model/node_state.h"

namespace vitrine::ui {

class ImageCache;
class VideoPlayerPool;
class WebPagePool;

// One turn of a page, a picture or a video, for the proof of play.
struct PlayRecord {
    std::string kind;
    std::string name;
    Time turn;  // tells it from the item's other turns

    // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that the compiler compares with
    auto operator<=>(const PlayRecord&) const = default;
};

// What a scene provides for its widgets to draw with.
struct DrawServices {
    ImageCache& images;
    VideoPlayerPool& video_players;
    WebPagePool& web_pages;

    // The slides that could not be decoded, each with the cause. They are skipped until the layout
    // is read again, which happens when one of its files changes.
    std::map<std::string, std::string>& broken_slides;
};

// The context in which a widget draws. It adds the scene's services to what an expression may
// know, and collects what drawing yields besides pixels.
class DrawContext : public EvalContext {
public:
    DrawContext(EvalContext inputs, const DrawServices& of_scene, NodeState& node, bool prefetch)
        : EvalContext(std::move(inputs)), services(of_scene), is_prefetch(prefetch), node_(node) {}

    // See NodeState.
    [[nodiscard]] const std::string& node_id() const { return node_.id(); }
    template <class T>
    [[nodiscard]] T& state() {
        return node_.get<T>();
    }

    const DrawServices services;

    // The drawing will be thrown away. Its only purpose is to start slow work ahead of time.
    const bool is_prefetch;

    std::vector<HitArea> hit_areas;  // bottom first
    std::set<PlayRecord> plays;

private:
    NodeState& node_;
};

}  // namespace vitrine::ui
