#include "display/geometry/damage.h"

namespace vitrine {

Region src_damage_to_dst(const Region& changed, const Rect& src, const Rect& dst) {
    const Transform to_dst = Transform::between(to_box(src), to_box(dst));
    const double bleed = src.extent() == dst.extent() ? 0 : 0.5;

    std::vector<Rect> rects = (changed & src).rects();
    for (Rect& rect : rects) {
        const Box widened{rect.x - bleed, rect.y - bleed, rect.width + 2 * bleed,
                          rect.height + 2 * bleed};
        rect = round_outward(to_dst.apply(widened));
    }
    return Region(rects) & dst;
}

Region coarsen(const Region& region) {
    // Most regions are one rectangle, and this way they cost no allocation.
    if (region == Region(region.bounds())) {
        return region;
    }
    constexpr size_t most = 20;
    const std::vector<Rect> rects = region.rects();
    if (rects.size() <= most) {
        return region;
    }

    // One box for each run of touching rows keeps a clock at the top and a ticker at the bottom
    // from dirtying all that lies between them.
    std::vector<Rect> runs{rects.front()};
    for (const Rect& rect : rects) {
        if (rect.y > runs.back().bottom()) {
            runs.push_back(rect);
        }
        runs.back() = enclose(runs.back(), rect);
    }
    return runs.size() <= most ? Region(runs) : Region(region.bounds());
}

DamageHistory::DamageHistory(Extent image_size, size_t image_count)
    : bounds_(whole(image_size)), stale_(image_count, bounds_) {}

void DamageHistory::add(const Region& changed) {
    for (Region& stale : stale_) {
        stale = coarsen((stale | changed) & bounds_);
    }
}

}  // namespace vitrine
