#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "display/geometry/layer_shape.h"

namespace vitrine {

// What a plane can do. These only filter: the hardware may still refuse a combination.
struct PlaneCaps {
    uint32_t index = 0;         // among the device's planes
    bool can_position = false;  // dst may be less than the screen
    bool can_crop = false;      // src may be less than the image
    bool pixel_alpha = false;   // blends premultiplied pixels
    bool plane_alpha = false;   // blends by one value
    double max_upscale = 1;
    double max_downscale = 1;
    Extent min_size{1, 1};  // of src and of dst
    Extent max_src;
    bool can_fade = false;  // its plane alpha may differ from one frame to the next

    // The most that the src areas of all the screen's planes may add up to. Some controllers accept
    // more than they can fetch in time, and then show noise.
    int64_t area_budget = INT64_MAX;

    // What it can read of an ImageBuffer. One of any layout can be copied to linear NV12.
    std::vector<PixelLayout> buffer_layouts;
    std::vector<YuvColours> yuv_colours;

    // Planes beneath the bottom one that read only ImageBuffers, which show through a hole in it.
    std::vector<PlaneCaps> underlays;

    bool operator==(const PlaneCaps&) const = default;
};

// What the hardware's refusals have taught the planner to stay within.
struct PlanLimits {
    bool no_scaling = false;  // of painted images
    size_t max_planes = SIZE_MAX;
    bool for_memory = false;  // it was a lack of memory that set `max_planes`
    bool no_buffers = false;  // every ImageBuffer is converted
};

enum class Reason {
    fits,
    not_shown,
    cannot_scale,
    cannot_blend,
    cannot_position,
    cannot_crop,
    size_limit,
    out_of_planes,
    refused,
    keeps_order,
    bandwidth,
    out_of_memory,
    pixel_format,
    colour_encoding,
    cannot_turn,
};

[[nodiscard]] std::string_view name_of(Reason reason);  // "cannot_scale"
[[nodiscard]] std::string_view explain(Reason reason);  // "no plane can scale it"

struct PlaneAssignment {
    PlaneCaps plane;
    std::vector<size_t> layers;  // bottom first
    bool composed = false;       // else it holds one layer's own image
    Extent size;
    Rect src;
    Rect dst;
    Point origin;  // where a plane that holds only a part of its layer's image starts in that
    bool direct = false;         // the plane reads the layer's ImageBuffer, and nothing is painted
    std::optional<size_t> hole;  // one of `layers` that is on an underlay, and is left transparent

    bool operator==(const PlaneAssignment&) const = default;
};

struct Plan {
    std::vector<PlaneAssignment> planes;  // bottom first, and never empty
    std::vector<Reason> reasons;          // for each layer, why it is composed or converted

    int64_t serial = 0;  // counts the plans that were made for the screen

    // The plane that shows `layer`, or null.
    [[nodiscard]] const PlaneAssignment* plane_of(size_t layer) const;
};

// Whether the layer's opacity may be another in the next frame.
[[nodiscard]] inline bool is_fading(const LayerShape& layer) {
    return layer.moves && layer.opacity < 1;
}

// The shape of a layer whose image is cut down to `part`. The layer must not be scaled.
[[nodiscard]] LayerShape cut_to(const LayerShape& layer, const Rect& part);

// `layers` and `planes` run bottom first, and there is at least one plane. If `drawn` is given, it
// has a rectangle for each layer, outside which that layer's image is transparent.
[[nodiscard]] Plan plan_planes(std::span<const LayerShape> layers,
                               std::span<const PlaneCaps> planes, Extent screen,
                               PlanLimits limits = {}, std::span<const Rect> drawn = {});

// What to try after the hardware refused `plan`; nothing, if no plan could ask for less.
[[nodiscard]] std::optional<PlanLimits> after_refusal(const Plan& plan, Extent screen,
                                                      PlanLimits limits);

}  // namespace vitrine
