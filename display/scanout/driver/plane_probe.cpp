#include "display/scanout/driver/plane_probe.h"

namespace vitrine::scanout {

void PlaneAbilities::apply_to(Plane& plane) const {
    plane.can_position = can_position;
    plane.can_crop = can_crop;
    plane.max_upscale = max_upscale;
    plane.max_downscale = max_downscale;
}

PlaneAbilities probe_abilities(uint32_t index, const std::shared_ptr<Buffer>& buffer,
                               const Frame& base, const FrameTest& accepts) {
    const auto shows = [&](const Rect& src, const Rect& dst) {
        Frame frame = base;
        if (frame.planes.front().plane != index) {
            frame.planes.push_back({.plane = index, .buffer = buffer});
        }
        frame.planes.back().placement = {src, dst};
        return accepts(frame);
    };
    const Rect full = whole(base.mode.size);
    const auto shrunk = [&](int factor) {
        return Rect{0, 0, (full.width + factor - 1) / factor, (full.height + factor - 1) / factor};
    };

    const Rect corner = shrunk(2);
    const Rect middle = translate(corner, full.width / 4, full.height / 4);
    PlaneAbilities plane;
    plane.can_position = shows(corner, middle);
    plane.can_crop = shows(middle, corner);

    constexpr int largest_factor = 16;
    for (int factor = 2; factor <= largest_factor && shows(shrunk(factor), full); factor *= 2) {
        plane.max_upscale = factor;
    }
    for (int factor = 2; factor <= largest_factor && shows(full, shrunk(factor)); factor *= 2) {
        plane.max_downscale = factor;
    }
    return plane;
}

}  // namespace vitrine::scanout
