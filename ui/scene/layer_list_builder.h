#pragma once

#include "ui/model/layout.h"
#include "ui/scene/layer_geometry.h"
#include "ui/model/widget.h"

namespace vitrine::ui {

// One image that is to be on screen.
struct Shot {
    std::string name;  // the same from frame to frame, and through a reload
    Pose pose;
    double opacity = 1;
    bool moves = false;  // now or at other times
    bool fading = false;
    bool leaving = false;  // with its page, so that it takes no more touches
    bool is_video = false;
    Color background;

    // Its content, in parts from the bottom. A new `version` means that all of it is different.
    size_t part_count = 0;
    std::function<void(size_t part, Sketch&, Moment&)> draw;
    uint64_t version = 0;
};

// Decides which images a layout shows at a time, and where. A layer is one image, unless it has
// widgets that move: each of those has images of its own, between those of the widgets around it.
class Director {
public:
    explicit Director(const Layout& layout);

    // Bottom first.
    [[nodiscard]] std::vector<Shot> cast(const Viewport& viewport, Moment& moment) const;

private:
    struct Item {
        const Element* element;
        std::vector<const When*> conditions;  // its own and its containers'
    };

    // Widgets that share an image, or one that moves.
    struct Run {
        std::vector<Item> items;
        std::vector<Run> fallback;  // of one that moves
    };

    struct Arrangement {
        const Layer* layer;
        std::string name;
        std::vector<Run> runs;
    };

    // What a layer's page does to it.
    struct Context {
        Effect effect;
        Time start;
        bool moves = false;
        bool leaving = false;
    };

    // A layer that is being cast.
    struct Take {
        const Viewport& viewport;
        Time start;
        Moment& moment;
        std::vector<Shot>& shots;
    };

    [[nodiscard]] static std::vector<Run> arrange(std::span<const Element> widgets);
    static void cast_runs(const std::vector<Run>& runs, const Shot& frame, const Take& take);
    static void cast_moving(const Run& run, const Shot& frame, const Take& take);
    void cast_pages(const Viewport& viewport, Moment& moment, std::vector<Shot>& shots) const;
    static void cast_layer(const Arrangement& arrangement, const Context& context,
                           const Viewport& viewport, Moment& moment, std::vector<Shot>& shots);

    const Layout& layout_;
    std::vector<Arrangement> layers_;
    std::vector<std::vector<Arrangement>> pages_;
};

}  // namespace vitrine::ui
