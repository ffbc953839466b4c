#pragma once

#include "ui/scene/layer_geometry.h"
#include "ui/scene/widget_node.h"

namespace vitrine::ui {

// Where an image is on screen, and how it is blended.
struct LayerLook {
    LayerGeometry geometry;
    double opacity = 1;
    bool moves = false;  // now or at other times
    bool fading = false;
    bool leaving = false;  // with its page, so that it takes no more touches
    bool is_video = false;
    Color background;

    std::optional<FadeSide> fade;
    double unfaded_opacity = 1;  // this counts only with `fade`

    // It is a picture that fades in. If one colour lies behind it, it takes that in, and is opaque.
    bool takes_colour_behind = false;
};

// One image that is to be on screen.
struct LayerDesc {
    std::string name;  // the same from frame to frame, and through a reload
    LayerLook look;

    // It shows these widgets, bottom first.
    std::span<WidgetNode* const> nodes;
    bool changes_with_time = false;

    // If this is set, it draws the image in their place. A sprite's one node is the widget that
    // emitted it. The image is drawn again when the version changes.
    std::function<void(DrawRecorder&, DrawContext&)> draw;
    uint64_t version = 0;

    [[nodiscard]] size_t part_count() const { return draw ? 1 : nodes.size(); }
    [[nodiscard]] WidgetNode* node_of(size_t part) const {
        return nodes.empty() ? nullptr : nodes[part];
    }

    // A sprite is in no group, since its look holds its opacity.
    [[nodiscard]] std::span<const PaintGroup> groups_of(size_t part) const {
        return draw ? std::span<const PaintGroup>() : nodes[part]->enclosure().groups;
    }
};

}  // namespace vitrine::ui
