#include "display/screen/plane_damage.h"

namespace vitrine {

PlaneDamage::PlaneDamage(Extent size, size_t image_count)
    : bounds_(whole(size)), history_(size, image_count), unsent_(bounds_) {}

void PlaneDamage::update(std::span<const ComposedLayer> parts, std::span<const LayerFrame> layers) {
    add(damage_between(parts_, parts, layers));
    parts_.assign(parts.begin(), parts.end());
}

void PlaneDamage::add(const Region& changed) {
    if (!changed.empty()) {
        history_.add(changed);
        unsent_ = coarsen(unsent_ | changed) & bounds_;
    }
}

}  // namespace vitrine
