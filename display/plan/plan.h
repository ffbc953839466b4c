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

    bool operator==(const PlaneCaps&) const = default;
};

// What the hardware's refusals have taught the planner to stay within.
struct PlanLimits {
    bool no_scaling = false;
    size_t max_planes = SIZE_MAX;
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

    bool operator==(const PlaneAssignment&) const = default;
};

struct Plan {
    std::vector<PlaneAssignment> planes;  // bottom first, and never empty
    std::vector<Reason> reasons;          // for each layer

    // The plane that shows `layer`, or null.
    [[nodiscard]] const PlaneAssignment* plane_of(size_t layer) const;
};

// `layers` and `planes` run bottom first, and there is at least one plane.
[[nodiscard]] Plan plan_planes(std::span<const LayerShape> layers,
                               std::span<const PlaneCaps> planes, Extent screen,
                               PlanLimits limits = {});

// What to try after the hardware refused `plan`; nothing, if no plan could ask for less.
[[nodiscard]] std::optional<PlanLimits> after_refusal(const Plan& plan, Extent screen,
                                                      PlanLimits limits);

}  // namespace vitrine
