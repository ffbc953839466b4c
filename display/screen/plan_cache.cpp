#include "display/screen/plan_cache.h"

#include "display/screen/composition.h"

namespace vitrine {

void PlanCache::follow(std::span<const LayerFrame> layers) {
    std::vector<LayerShape> shapes = shapes_of(layers);
    if (plan_.planes.empty() || shapes != shapes_) {
        Plan plan = plan_planes(shapes, planes_, screen_, limits_);
        accepted_ = accepted_ && plan.planes == plan_.planes;
        plan_ = std::move(plan);
        shapes_ = std::move(shapes);
    }
}

bool PlanCache::ask_for_less() {
    const std::optional<PlanLimits> stricter =
        accepted_ ? std::nullopt : after_refusal(plan_, screen_, limits_);
    if (stricter) {
        limits_ = *stricter;
        plan_ = {};
    }
    return stricter.has_value();
}

}  // namespace vitrine
