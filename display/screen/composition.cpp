#include "display/screen/composition.h"

#include <algorithm>

#include "display/geometry/damage.h"

namespace vitrine {

bool scrolls(const ComposedLayer& part, const LayerShape& shape) {
    return part.is_plain() && shape.moves && shape.opaque && !shape.video &&
           part.src != whole(shape.size);
}

std::vector<LayerShape> shapes_of(std::span<const LayerFrame> layers) {
    std::vector<LayerShape> shapes;
    shapes.reserve(layers.size());
    for (const LayerFrame& layer : layers) {
        shapes.push_back(layer.shape);
    }
    return shapes;
}

// Premultiplied pixels shown without their alpha are those pixels over black, so the bottom plane
// never blends.
Blending blending_of(const Plan& plan, const PlaneAssignment& use,
                     std::span<const LayerFrame> layers) {
    if (&use == &plan.planes.front()) {
        return {};
    }
    if (use.composed) {
        return {.pixel_alpha = true};
    }
    const LayerShape& layer = layers[use.layers.front()].shape;
    const bool by_plane =
        is_fading(layer) || use.direct ? use.plane.can_fade : layer.opaque && use.plane.plane_alpha;
    if (layer.opacity < 1 && by_plane) {
        return {.pixel_alpha = !layer.opaque, .plane_alpha = true, .alpha = layer.opacity};
    }
    return {.pixel_alpha = !layer.opaque || layer.opacity < 1};
}

void list_parts(const PlaneAssignment& use, const Blending& blending,
                std::span<const LayerFrame> layers, std::vector<ComposedLayer>& parts) {
    const Rect image = whole(use.size);
    parts.clear();
    for (const size_t index : use.layers) {
        const LayerShape& shape = layers[index].shape;
        ComposedLayer part{
            .layer = index,
            .id = layers[index].id,
            .src = use.composed ? shape.src : translate(image, use.origin.x, use.origin.y),
            .dst = use.composed ? translate(shape.dst, -use.dst.x, -use.dst.y) : image,
            .opacity = blending.plane_alpha ? 1 : shape.opacity,
            .is_hole = index == use.hole,
        };

        // What lies outside the image is transparent, and belongs to a layer that is not scaled.
        if (!image.contains(part.dst)) {
            const Rect inside = intersect(part.dst, image);
            part.src = part.in_layer(inside);
            part.dst = inside;
        }
        parts.push_back(part);
    }
}

std::vector<ComposedLayer> all_in_one(Extent screen, std::span<const LayerFrame> layers) {
    const PlaneCaps plain_plane;
    const Plan plan = plan_planes(shapes_of(layers), {&plain_plane, 1}, screen, {.max_planes = 0});
    std::vector<ComposedLayer> parts;
    list_parts(plan.planes.front(), {}, layers, parts);
    return parts;
}

Region damage_between(std::span<const ComposedLayer> before, std::span<const ComposedLayer> after,
                      std::span<const LayerFrame> layers) {
    Region damage;

    // A part is matched only above the last match, so a change of order counts as a change.
    auto unmatched = before.begin();
    const auto discard_until = [&](auto end) {
        for (; unmatched != end; ++unmatched) {
            damage |= unmatched->dst;
        }
    };
    for (const ComposedLayer& part : after) {
        const auto match = std::find_if(unmatched, before.end(), [&](const ComposedLayer& old) {
            return old.id == part.id && old.src == part.src && old.dst == part.dst &&
                   old.opacity == part.opacity && old.is_hole == part.is_hole;
        });
        if (match == before.end()) {
            damage |= part.dst;
            continue;
        }
        discard_until(match);
        ++unmatched;

        const LayerFrame& layer = layers[part.layer];
        if (layer.shape.opaque && part.opacity == 1) {
            damage -= part.dst;  // what changed beneath it cannot be seen
        }
        if (!part.is_hole && layer.dirty.overlaps(part.src)) {
            damage |= src_damage_to_dst(layer.dirty, part.src, part.dst);
        }
    }
    discard_until(before.end());
    return coarsen(damage);
}

}  // namespace vitrine
