#include "display/screen/plan_cache.h"

#include "display/screen/composition.h"

namespace vitrine {

void Planner::follow(std::span<const LayerPicture> layers) {
    std::vector<LayerShape> shapes = shapes_of(layers);
    if (plan_.planes.empty() || shapes != shapes_) {
        Plan plan = plan_planes(shapes, planes_, screen_, restraint_);
        accepted_ = accepted_ && plan.planes == plan_.planes;
        plan_ = std::move(plan);
        shapes_ = std::move(shapes);
    }
}

bool Planner::ask_for_less() {
    const std::optional<Restraint> stricter =
        accepted_ ? std::nullopt : after_refusal(plan_, screen_, restraint_);
    if (stricter) {
        restraint_ = *stricter;
        plan_ = {};
    }
    return stricter.has_value();
}

}  // namespace vitrine
