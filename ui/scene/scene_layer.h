#pragma once

#include "ui/paint/layer_content.h"
#include "ui/scene/layer_desc.h"

namespace vitrine::ui {

// What drawing needs from its scene, and where it leaves what went wrong.
struct DrawPass {
    Time now;
    const SceneEnvironment& environment;
    DrawServices services;
    bool is_prefetch = false;

    // Either the inputs or the layer list may differ from those of the last pass.
    bool has_news = false;

    std::vector<Problem> problems;
    std::vector<Problem> notes;
    size_t draw_count = 0;
};

struct DrawnPart {
    std::optional<Recording> recording;  // nothing if drawing failed
    Dependencies dependencies;
    std::vector<HitArea> hit_areas;
};

// Draws one widget of an image, or its sprite.
[[nodiscard]] DrawnPart draw_part(const LayerDesc& desc, size_t part, const ImageMapping& mapping,
                                  DrawPass& pass);

// One image of a scene, with the drawing of each of its widgets. It draws a widget again only when
// its node has changed, or something that it read.
class SceneLayer {
public:
    SceneLayer(std::string name, const ImageMapping& mapping)
        : name_(std::move(name)), content_(mapping) {}

    // `shape` is where the description puts the image. One that cannot be seen is not drawn.
    void update(const LayerDesc& desc, const LayerShape& shape, DrawPass& pass);

    // From the next update on, the image has this colour in place of its background.
    void set_colour_behind(std::optional<Color> colour) { colour_behind_ = colour; }

    // Its nodes are gone, so it has no hit areas until the next update.
    void forget_nodes() { is_current_ = false; }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const ImageMapping& mapping() const { return content_.mapping(); }
    [[nodiscard]] Time next_change() const { return is_current_ ? times_.next_change() : never; }
    [[nodiscard]] Time next_content_change() const {
        return is_current_ ? times_.next_content_change() : never;
    }

    [[nodiscard]] LayerFrame picture() const;
    void add_problems_to(Dependencies& all) const;
    void mark_shown() { content_.mark_shown(); }

    // Appends them bottom first, in the upright screen's pixels.
    void add_hit_areas(const Viewport& viewport, std::vector<HitArea>& all) const;

    // Whether this part's drawing is known to bring new content at `time`.
    [[nodiscard]] bool changes_content_at(size_t part, Time time) const;

private:
    struct Part {
        uint64_t serial = 0;    // of its node
        uint64_t revision = 0;  // that the node had when it was drawn
        Dependencies dependencies;
        std::vector<HitArea> hit_areas;

        // A widget in a PaintGroup keeps its drawing here. The whole group is painted into the slot
        // of its first widget, which also counts the widgets that it was painted from.
        std::unique_ptr<const Recording> grouped;
        size_t group_size = 0;
        bool is_painted = false;
    };

    using PutPart = std::function<void(size_t index, Recording)>;

    [[nodiscard]] bool match_parts(const LayerDesc& desc);
    void draw_all(const LayerDesc& desc, DrawPass& pass);
    void draw_stale(const LayerDesc& desc, DrawPass& pass);
    void draw(const LayerDesc& desc, size_t index, DrawPass& pass, const PutPart& put);
    void paint_groups(const LayerDesc& desc, const PutPart& put);

    std::string name_;
    LayerShape shape_;
    LayerContent content_;  // the background, then a slot for each part
    std::vector<Part> parts_;
    std::optional<Color> background_;  // nothing until it is first drawn
    std::optional<Color> colour_behind_;
    uint64_t version_ = 0;
    bool is_leaving_ = false;
    bool is_backdrop_ = false;  // it keeps touches from what lies beneath
    bool is_current_ = false;   // the last pass brought it up to date
    Dependencies times_;        // when its parts next change; it lists no inputs
};

}  // namespace vitrine::ui
