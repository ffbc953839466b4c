#pragma once

#include "ui/scene/layer_desc.h"
#include "ui/scene/page_nodes.h"

namespace vitrine::ui {

// How the transition of a page moves or fades the layers on it.
struct PageEffect {
    Effect effect;
    Time start;
    bool moves = false;
    bool leaving = false;
};

// The images that a layout shows at a time, and where. A layer is one image, unless it has widgets
// that move: each of those has images of its own, between those of the widgets around it.
//
// The list owns the layout's nodes, and is kept from frame to frame. A step of a moving widget only
// changes that widget's entries, and allocates nothing.
class LayerList : NonCopyable {
public:
    // A list that is for prefetching starts slow work, but gets no pictures from videos.
    LayerList(const Layout& layout, const Viewport& viewport, const SceneEnvironment& environment,
              const DrawServices& services, bool is_prefetch);

    // Returns true if the list was built anew. Otherwise it has the same names and nodes as before.
    // Widgets with a video or a web page are asked in every call, so that those stay open.
    bool advance_to(Time now);

    // The next call builds the list anew.
    void invalidate() { dependencies_ = {}; }

    [[nodiscard]] std::span<const LayerDesc> layers() const { return layers_; }  // bottom first
    [[nodiscard]] const std::set<PlayRecord>& plays() const { return plays_; }
    [[nodiscard]] Time next_change() const;
    [[nodiscard]] Time next_content_change() const;
    void add_problems_to(Dependencies& all) const;
    [[nodiscard]] std::vector<Problem> take_notes() { return std::exchange(notes_, {}); }

private:
    // A moving widget that is on screen.
    struct Emitter {
        std::span<WidgetNode* const> node;  // just one
        LayerLook layer;
        PageEffect page;
        SpriteSink sink;
        bool has_producer = false;  // a decoder or a browser
        Dependencies dependencies;
        std::set<PlayRecord> plays;
        size_t first = 0;  // the index of its first sprite in `layers_`
        std::vector<std::string> suffixes;
    };

    void rebuild(Time now);
    void add_pages(EvalContext& context);
    void add_layer(LayerNode& node, const PageEffect& page, EvalContext& context);
    void add_groups(const std::vector<WidgetGroup>& groups, const LayerDesc& layer,
                    const PageEffect& page, Time now);
    void add_moving(const WidgetGroup& group, const LayerDesc& layer, const PageEffect& page,
                    Time now);

    // Returns false if the widget now wants other images than the list has for it.
    bool emit(Emitter& emitter, Time now);
    void place_sprites(Emitter& emitter);
    void keep_notes(EvalContext& context);

    const Layout& layout_;
    const Viewport& viewport_;
    const SceneEnvironment& environment_;
    DrawServices services_;
    bool is_prefetch_;

    std::vector<std::unique_ptr<LayerNode>> layer_nodes_;
    PageNodes page_nodes_;

    Dependencies dependencies_;  // of all but the emitters
    std::vector<LayerDesc> layers_;
    std::vector<Emitter> emitters_;
    std::set<PlayRecord> plays_;
    std::vector<Problem> notes_;
};

}  // namespace vitrine::ui
