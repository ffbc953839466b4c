#include "ui/scene/cross_fades.h"

#include <algorithm>

#include "ui/scene/flattened_layers.h"

namespace vitrine::ui {

// The indices at which the two sides of a fade start, and at which the second ends.
struct FadeRange {
    size_t leaving = 0;
    size_t coming = 0;
    size_t end = 0;
};

namespace {

// Finds the next fade that has begun, from layer `first` on.
std::optional<FadeRange> find_fade(std::span<const LayerDesc> descs, size_t first) {
    const auto is_side = [&](size_t index, bool is_coming) {
        const std::optional<FadeSide>& side = descs[index].look.fade;
        return side && side->is_coming == is_coming && side->share > 0 && side->share < 1;
    };
    FadeRange range{first, first, first};
    while (range.coming < descs.size() && !is_side(range.coming, true)) {
        range.leaving = is_side(range.coming, false) ? range.leaving : range.coming + 1;
        ++range.coming;
    }
    range.end = range.coming;
    while (range.end < descs.size() && is_side(range.end, true) &&
           descs[range.end].look.fade->share == descs[range.coming].look.fade->share) {
        ++range.end;
    }
    return range.end > range.coming ? std::optional(range) : std::nullopt;
}

bool is_seen_in(const LayerShape& shape, const Rect& area) {
    return shape.opacity > 0 && overlap(shape.dst, area);
}

Rect solid_part_of(const LayerShape& shape) {
    return shape.opaque && shape.opacity == 1 ? shape.dst : Rect();
}

bool changes_all_the_time(const LayerDesc& desc, const LayerShape& shape) {
    return shape.video || (desc.look.geometry.density && shape.scaled());
}

Color to_color(ImU32 colour) {
    const auto channel = [&](int shift) { return static_cast<uint8_t>(colour >> shift); };
    return {channel(IM_COL32_R_SHIFT), channel(IM_COL32_G_SHIFT), channel(IM_COL32_B_SHIFT), 255};
}

}  // namespace

std::optional<Color> colour_behind(size_t index, const Rect& area, std::span<const LayerDesc> descs,
                                   std::span<const SceneLayer> layers) {
    for (size_t below = index; below-- > 0;) {
        const LayerFrame layer = layers[below].picture();
        const LayerShape& shape = layer.shape;
        if (descs[below].nodes.data() == descs[index].nodes.data() || !is_seen_in(shape, area)) {
            continue;
        }
        const Rect part =
            shape.scaled() ? shape.src
                           : translate(area, shape.src.x - shape.dst.x, shape.src.y - shape.dst.y);
        const auto top =
            std::find_if(layer.drawings.rbegin(), layer.drawings.rend(),
                         [&](const Drawing& drawing) { return overlap(drawing.bounds, part); });
        if (top != layer.drawings.rend()) {
            const bool fills =
                shape.opacity == 1 && shape.dst.contains(area) && top->bounds.contains(part);
            return fills && top->flat ? std::optional(to_color(*top->flat)) : std::nullopt;
        }
    }
    return Color{0, 0, 0, 255};
}

struct CrossFades::Fade {
    FadeRange range;
    double share = 0;
    uint64_t id = 0;                        // of the first coming layer
    std::vector<double> leaving_opacities;  // empty if the leaving layers must fade out
    size_t flattened_count = 0;             // of the coming layers
    std::unique_ptr<FlattenedLayers> flattened;

    // What is to be flattened.
    struct Sources {
        std::vector<LayerFrame> layers;
        size_t coming_count = 0;
        Rect hole;
        bool are_opaque = false;  // all over the area
    };

    void update(std::span<const LayerDesc> descs, std::span<const SceneLayer> layers) {
        Rect area = flattened ? flattened->area() : Rect();
        for (const SceneLayer& layer : layers.first(range.end).subspan(range.leaving)) {
            area = enclose(area, layer.picture().shape.dst);
        }
        Sources sources = coming_sources(descs, layers, area);
        const bool is_one_opaque_layer = sources.are_opaque && range.end - range.coming == 1;
        if (area.empty() || is_one_opaque_layer || sources.hole.contains(area)) {
            flattened.reset();
            flattened_count = sources.hole.contains(area) ? sources.coming_count : 0;  // all hidden
        } else if (sources.are_opaque || add_layers_behind(descs, layers, area, sources.layers)) {
            if (!flattened || flattened->area() != area) {
                flattened = std::make_unique<FlattenedLayers>(area);
            }
            flattened->update(sources.layers, sources.hole);
            flattened_count = sources.coming_count;
        } else {
            flattened.reset();
            return;
        }
        for (const LayerDesc& desc : descs.first(range.coming).subspan(range.leaving)) {
            leaving_opacities.push_back(desc.look.unfaded_opacity);
        }
    }

    [[nodiscard]] Sources coming_sources(std::span<const LayerDesc> descs,
                                         std::span<const SceneLayer> layers,
                                         const Rect& area) const {
        Sources sources;
        for (size_t index = range.coming; index < range.end; ++index) {
            LayerFrame layer = layers[index].picture();
            layer.shape.opacity = descs[index].look.unfaded_opacity;
            const Rect solid = solid_part_of(layer.shape);
            if (changes_all_the_time(descs[index], layer.shape)) {
                sources.hole = solid;
                break;
            }
            ++sources.coming_count;
            sources.are_opaque = sources.are_opaque || solid.contains(area);
            if (is_seen_in(layer.shape, area)) {
                sources.layers.push_back(std::move(layer));
            }
        }
        return sources;
    }

    // Returns false if one of them cannot be flattened.
    [[nodiscard]] bool add_layers_behind(std::span<const LayerDesc> descs,
                                         std::span<const SceneLayer> layers, const Rect& area,
                                         std::vector<LayerFrame>& sources) const {
        for (size_t index = range.leaving; index-- > 0;) {
            const LayerFrame layer = layers[index].picture();
            if (!is_seen_in(layer.shape, area)) {
                continue;
            }
            if (changes_all_the_time(descs[index], layer.shape) || descs[index].look.fade) {
                return false;
            }
            sources.insert(sources.begin(), layer);
            if (solid_part_of(layer.shape).contains(area)) {
                break;
            }
        }
        return true;
    }

    void apply(std::vector<LayerFrame>& pictures) const {
        for (size_t index = 0; index < leaving_opacities.size(); ++index) {
            pictures[range.leaving + index].shape.opacity = leaving_opacities[index];
        }
        const auto first = pictures.begin() + static_cast<ptrdiff_t>(range.coming);
        const std::string_view name = first->name;
        const auto place = pictures.erase(first, first + static_cast<ptrdiff_t>(flattened_count));
        if (flattened) {
            LayerFrame& picture = *pictures.insert(place, flattened->picture());
            picture.name = name;
            picture.shape.opacity = share;
        }
    }
};

CrossFades::CrossFades() = default;
CrossFades::~CrossFades() = default;

void CrossFades::update(std::span<const LayerDesc> descs, std::span<const SceneLayer> layers) {
    std::vector<Fade> old = std::exchange(fades_, {});
    for (auto range = find_fade(descs, 0); range; range = find_fade(descs, range->end)) {
        Fade& fade = fades_.emplace_back(Fade{
            .range = *range,
            .share = descs[range->coming].look.fade->share,
            .id = layers[range->coming].picture().id,
        });
        if (const auto kept = std::ranges::find(old, fade.id, &Fade::id); kept != old.end()) {
            fade.flattened = std::move(kept->flattened);
        }
        fade.update(descs, layers);
    }
}

// The top one goes first, so that the indices of the others hold.
void CrossFades::apply(std::vector<LayerFrame>& pictures) const {
    std::for_each(fades_.rbegin(), fades_.rend(), [&](const Fade& fade) { fade.apply(pictures); });
}

void CrossFades::mark_shown() {
    for (const Fade& fade : fades_) {
        if (fade.flattened) {
            fade.flattened->mark_shown();
        }
    }
}

}  // namespace vitrine::ui
