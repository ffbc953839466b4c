#pragma once

#include "ui/scene/scene_layer.h"

namespace vitrine::ui {

class FlattenedLayers;

// The one colour that the layers beneath number `index` show in `area` of the screen, if they show
// just one. The other sprites of the same widget do not count.
[[nodiscard]] std::optional<Color> colour_behind(size_t index, const Rect& area,
                                                 std::span<const LayerDesc> descs,
                                                 std::span<const SceneLayer> layers);

// Makes each cross-fade the weighted mean of the picture before and the picture after.
//
// A layer of opacity s gives that mean if it is opaque, holds all of the picture after, and lies
// over the picture before at full strength. So a coming side that has several layers, or that lets
// anything through, is flattened into one such layer together with what lies behind it. One plane's
// alpha can then do the whole fade.
//
// Videos and layers that zoom would have to be flattened for every frame, so they are not. Such a
// layer shows through a hole, and it and those above it fade one by one. If there is one behind the
// fade, both sides fade one by one.
class CrossFades {
public:
    CrossFades();
    ~CrossFades();

    void update(std::span<const LayerDesc> descs, std::span<const SceneLayer> layers);

    // `pictures` has an entry for each of the layers of the last update.
    void apply(std::vector<LayerFrame>& pictures) const;
    void mark_shown();

private:
    struct Fade;

    std::vector<Fade> fades_;  // bottom first
};

}  // namespace vitrine::ui
