#pragma once

#include <functional>

#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// What only a test of a frame reveals about a plane. The fields are those of Plane.
struct PlaneAbilities {
    bool can_position = false;
    bool can_crop = false;
    double max_upscale = 1;
    double max_downscale = 1;

    void apply_to(Plane& plane) const;

    bool operator==(const PlaneAbilities&) const = default;
};

using FrameTest = std::function<bool(const Frame&)>;

// KMS does not say whether a plane can move, crop or scale. This finds out by testing variations
// of `base`, a frame that the device accepts, with one plane that fills the mode. `buffer` has the
// size of the mode, and a format that the plane reads.
[[nodiscard]] PlaneAbilities probe_abilities(uint32_t index, const std::shared_ptr<Buffer>& buffer,
                                             const Frame& base, const FrameTest& accepts);

}  // namespace vitrine::scanout
