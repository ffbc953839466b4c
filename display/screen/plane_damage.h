#pragma once

#include "display/geometry/damage.h"
#include "display/screen/composition.h"

namespace vitrine {

// What a plane shows, and the two regions that must never be confused: what each of its images has
// to repaint, and what has changed since the display was last told.
class PlaneDamage {
public:
    PlaneDamage(Extent size, size_t image_count);

    // Takes in what the plane is to show. Doing so twice with the same damage does no harm.
    void update(std::span<const ComposedLayer> parts, std::span<const LayerFrame> layers);
    void add(const Region& changed);

    [[nodiscard]] std::span<const ComposedLayer> parts() const { return parts_; }

    [[nodiscard]] const Region& stale_in(size_t image) const { return history_.stale_in(image); }
    void mark_painted(size_t image) { history_.mark_current(image); }

    [[nodiscard]] const Region& unsent() const { return unsent_; }
    void mark_sent() { unsent_ = {}; }

private:
    Rect bounds_;
    std::vector<ComposedLayer> parts_;
    DamageHistory history_;
    Region unsent_;
};

}  // namespace vitrine
