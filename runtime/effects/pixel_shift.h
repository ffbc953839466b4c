#pragma once

#include <span>

#include "base/time.h"
#include "display/frame/layer_frame.h"
#include "display/geometry/rotation.h"
#include "display/plan/plan.h"

// Pixel shift lets the whole picture drift slowly, so that its edges do not burn into the panel.
namespace vitrine::runtime {

inline constexpr std::chrono::minutes pixel_shift_period{1};

// Where the upright picture lies at `time`. Each period it moves by at most one pixel along each
// axis, and it stays within `most` pixels of its place along each.
[[nodiscard]] Point pixel_shift_at(Time time, int most);

// The same movement, on a screen that is scanned with this rotation.
[[nodiscard]] Point rotate_offset(Point offset, Rotation rotation);

// Whether `planes` could show these layers at `offset` just by moving, whatever the plan is.
[[nodiscard]] bool planes_can_shift(std::span<const PlaneCaps> planes,
                                    std::span<const LayerFrame> layers, Point offset,
                                    Extent screen);

}  // namespace vitrine::runtime
