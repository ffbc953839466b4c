#pragma once

#include "display/frame/layer_frame.h"
#include "display/plan/plan.h"

namespace vitrine {

// One layer's share of a plane's image.
struct ComposedLayer {
    size_t layer = 0;  // its index in this frame
    uint64_t id = 0;
    Rect src;
    Rect dst;  // in the plane's image
    double opacity = 1;
    bool is_hole = false;  // the layer is on a plane beneath, so its part is made transparent

    // Its drawings can go straight into the image, with no image of the layer's own between.
    [[nodiscard]] bool is_plain() const { return src.extent() == dst.extent() && opacity == 1; }

    // From the plane's image to the layer's, for a part that is not scaled.
    [[nodiscard]] Rect in_layer(const Rect& rect) const {
        return translate(rect, src.x - dst.x, src.y - dst.y);
    }
};

// An opaque layer that moves behind its part, as a ticker does. It is cheapest to copy that from an
// image of the layer's own.
[[nodiscard]] bool scrolls(const ComposedLayer& part, const LayerShape& shape);

// How a plane is blended with what lies beneath it.
struct Blending {
    bool pixel_alpha = false;  // by the alpha of each pixel
    bool plane_alpha = false;  // by `alpha`, so the layer's opacity is not painted into the image
    double alpha = 1;

    bool operator==(const Blending&) const = default;
};

[[nodiscard]] std::vector<LayerShape> shapes_of(std::span<const LayerFrame> layers);

[[nodiscard]] Blending blending_of(const Plan& plan, const PlaneAssignment& use,
                                   std::span<const LayerFrame> layers);

// Fills `parts` with what must be painted into the image of `use`, bottom first.
void list_parts(const PlaneAssignment& use, const Blending& blending,
                std::span<const LayerFrame> layers, std::vector<ComposedLayer>& parts);

// The same, for one image of the whole screen.
[[nodiscard]] std::vector<ComposedLayer> all_in_one(Extent screen,
                                                    std::span<const LayerFrame> layers);

// The pixels of a plane's image that differ between two frames.
[[nodiscard]] Region damage_between(std::span<const ComposedLayer> before,
                                    std::span<const ComposedLayer> after,
                                    std::span<const LayerFrame> layers);

}  // namespace vitrine
