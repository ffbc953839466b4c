#pragma once

#include "ui/model/layout.h"
#include "ui/model/widget.h"
#include "ui/scene/layer_geometry.h"

namespace vitrine::ui {

// One image that is to be on screen.
struct LayerDesc {
    std::string name;  // the same from frame to frame, and through a reload
    LayerGeometry geometry;
    double opacity = 1;
    bool moves = false;  // now or at other times
    bool fading = false;
    bool leaving = false;  // with its page, so that it takes no more touches
    bool is_video = false;
    Color background;

    // Its content, in parts from the bottom. A new `version` means that all of it is different.
    size_t part_count = 0;
    std::function<void(size_t part, DrawRecorder&, DrawContext&)> draw;
    uint64_t version = 0;
};

// Decides which images a layout shows at a time, and where. A layer is one image, unless it has
// widgets that move: each of those has images of its own, between those of the widgets around it.
class LayerListBuilder {
public:
    explicit LayerListBuilder(const Layout& layout);

    // Bottom first.
    [[nodiscard]] std::vector<LayerDesc> build(const Viewport& viewport,
                                               DrawContext& context) const;

private:
    struct Item {
        const Element* element;
        std::vector<const When*> conditions;  // its own and its containers'
    };

    // Widgets that share an image, or one that moves.
    struct WidgetGroup {
        std::vector<Item> items;
        std::vector<WidgetGroup> fallback;  // of one that moves
    };

    struct LayerGroups {
        const Layer* layer;
        std::string name;
        std::vector<WidgetGroup> groups;
    };

    // What a layer's page does to it.
    struct PageEffect {
        Effect effect;
        Time start;
        bool moves = false;
        bool leaving = false;
    };

    // A layer that is being cast.
    struct BuildState {
        const Viewport& viewport;
        Time start;
        DrawContext& context;
        std::vector<LayerDesc>& layer_descs;
    };

    [[nodiscard]] static std::vector<WidgetGroup> arrange(std::span<const Element> widgets);
    static void add_groups(const std::vector<WidgetGroup>& groups, const LayerDesc& frame,
                           const BuildState& state);
    static void add_moving(const WidgetGroup& group, const LayerDesc& frame,
                           const BuildState& state);
    void add_pages(const Viewport& viewport, DrawContext& context,
                   std::vector<LayerDesc>& layer_descs) const;
    static void add_layer(const LayerGroups& arrangement, const PageEffect& page_effect,
                          const Viewport& viewport, DrawContext& context,
                          std::vector<LayerDesc>& layer_descs);

    const Layout& layout_;
    std::vector<LayerGroups> layers_;
    std::vector<std::vector<LayerGroups>> pages_;
};

}  // namespace vitrine::ui
