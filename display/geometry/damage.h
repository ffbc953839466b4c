#pragma once

#include <vector>

#include "display/geometry/region.h"

namespace vitrine {

// The pixels of `dst` that change when `changed` does, in an image whose `src` is shown there.
// A bilinear filter spreads each source pixel half a pixel further on every side.
[[nodiscard]] Region src_damage_to_dst(const Region& changed, const Rect& src, const Rect& dst);

// Covers `region` with at most twenty rectangles: past that, each costs more than it saves.
[[nodiscard]] Region coarsen(const Region& region);

// Tracks what each image of a ring has missed since it was last brought up to date.
class DamageHistory {
public:
    DamageHistory(Extent image_size, size_t image_count);

    // Records a change to the picture, in image pixels.
    void add(const Region& changed);

    // What `image` must take in to be current: everything, if it never was.
    [[nodiscard]] const Region& stale_in(size_t image) const { return stale_.at(image); }

    void mark_current(size_t image) { stale_.at(image) = {}; }

private:
    Rect bounds_;
    std::vector<Region> stale_;
};

}  // namespace vitrine
