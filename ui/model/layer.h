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
    std::vector<Element> widgets;
    When when;
    std::vector<Keyframe> keyframes;
    Repeat repeat = Repeat::loop;
    bool under_pages = false;

    bool has_own_src = false;  // the author chose a part of the layer
    yaml::NodePtr node;        // only while loading
};

// A set of layers that takes turns with others.
struct Page {
    std::string name;
    std::vector<Layer> layers;
    Duration duration = std::chrono::seconds(10);
    int priority = 0;
    When when;
    std::optional<Transition> transition;
};

[[nodiscard]] yaml::Keys layer_keys(Layer& layer);
[[nodiscard]] yaml::Keys page_keys(Page& page);
[[nodiscard]] yaml::ValueType<std::vector<Layer>> layers();

// Fills in the layers' defaults, places their widgets, and checks that all fits.
void resolve_layers(std::vector<Layer>& all, Extent canvas, yaml::Report& report);

}  // namespace vitrine::ui
