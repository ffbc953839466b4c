#include "runtime/effects/pixel_shift.h"

#include <algorithm>

#include "display/geometry/shift.h"

namespace vitrine::runtime {
namespace {

// Runs from `most` down to `-most` and back in 4 * most steps, and then rests until `period`.
int bounce(int64_t step, int most, int period) {
    const auto phase = static_cast<int>((step % period + period) % period);
    return std::abs(phase - 2 * most) - most;
}

}  // namespace

// The two periods share no factor, so in time the picture visits every place in its square.
Point pixel_shift_at(Time time, int most) {
    if (most == 0) {
        return {};
    }
    const int64_t step =
        period_start(time, pixel_shift_period).time_since_epoch() / pixel_shift_period;
    return {bounce(step, most, 4 * most), bounce(step, most, 4 * most + 1)};
}

Point rotate_offset(Point offset, Rotation rotation) {
    return rotate(Rect{offset.x, offset.y, 0, 0}, Extent{}, rotation).origin();
}

// A plane shows one layer or encloses several, so no plane is cut smaller than some layer is.
bool planes_can_shift(std::span<const PlaneCaps> planes, std::span<const LayerFrame> layers,
                      Point offset, Extent screen) {
    Extent least{1, 1};
    for (const PlaneCaps& plane : planes) {
        if (!plane.can_position || !plane.can_crop) {
            return false;
        }
        least = {std::max(least.width, plane.min_size.width),
                 std::max(least.height, plane.min_size.height)};
    }
    return std::all_of(layers.begin(), layers.end(), [&](const LayerFrame& layer) {
        const LayerShape& shape = layer.shape;
        const SourceAndDestination moved = shift({shape.src, shape.dst}, offset, screen);
        return shape.dst.empty() || moved.dst.extent() == shape.dst.extent() ||
               (least.fits_in(moved.dst.extent()) && least.fits_in(moved.src.extent()));
    });
}

}  // namespace vitrine::runtime
