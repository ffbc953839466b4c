#pragma once

#include "display/frame/layer_frame.h"
#include "display/plan/plan.h"
#include "runtime/net/json.h"

// A frame and a layout's mistakes, as JSON for the preview's page and for `vitrine plan`.
namespace vitrine::runtime {

[[nodiscard]] Json to_json(const Rect& rect);
[[nodiscard]] Json rects_as_json(const Region& region);

// Says which plane each layer has, and why.
[[nodiscard]] Json layers_as_json(const Plan& plan, std::span<const LayerFrame> layers);

// Adds where the planes are to `layers_as_json`.
[[nodiscard]] Json plan_as_json(const Plan& plan, std::span<const LayerFrame> layers);

// Returns the rectangles that differ, each as a PNG. Either picture may be null.
[[nodiscard]] Json patches_between(const std::shared_ptr<const Bitmap>& before,
                                   const std::shared_ptr<const Bitmap>& after);

// Gives each problem with the line that it is about.
[[nodiscard]] Json problems_as_json(std::span<const Problem> problems);

}  // namespace vitrine::runtime
