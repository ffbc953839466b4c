#pragma once

#include "ui/model/element.h"
#include "ui/model/motion.h"

namespace vitrine::ui {

// After loading, every optional rectangle and size is set, and in pixels.
struct Layer {
    std::string name;
    std::optional<Extent> size;
    std::optional<RelativeBox> src;
    std::optional<RelativeBox> dst;
    double opacity = 1;
    Color background;
    Elements widgets;
    When when;
    std::vector<Keyframe> keyframes;
    Repeat repeat = Repeat::loop;
    bool under_pages = false;
    bool over_pairing = false;

    bool has_own_src = false;  // the author chose a part of the layer
    yaml::NodePtr node;        // only while loading

    // If a key is bound, `written` is the layer before its defaults were filled in.
    Bindings bindings;
    std::shared_ptr<const Layer> written;
    Extent canvas;
};

// A set of layers that takes turns with others.
struct Page {
    std::string name;
    std::vector<Layer> layers;
    Duration duration = std::chrono::seconds(10);
    int priority = 0;
    When when;
    std::optional<Transition> transition;
    Repetition repetition;
    Bindings bindings;
};

[[nodiscard]] yaml::Keys layer_keys(Layer& layer);
[[nodiscard]] yaml::Keys page_keys(Page& page);
[[nodiscard]] yaml::ValueType<std::vector<Layer>> layers();
[[nodiscard]] yaml::ValueType<std::vector<Page>> pages();

// Fills in the layers' defaults, and checks that their rectangles fit. A layer for which that fails
// is left without a size.
void resolve_layers(std::vector<Layer>& all, Extent canvas, yaml::Report& report);

// Copies whose bound keys have these values. The page's copy has no layers.
[[nodiscard]] Layer bound_copy(const Layer& layer, const Bindings::Values& values,
                               yaml::Report& report);
[[nodiscard]] Page bound_copy(const Page& page, const Bindings::Values& values,
                              yaml::Report& report);

}  // namespace vitrine::ui
