#include "display/screen/plan_cache.h"

#include <algorithm>
#include <utility>

namespace vitrine {
namespace {

constexpr size_t most_remembered_limits = 64;

// Returns the part of the layer's image that needs memory, which includes `so_far`. Its edges lie
// on a coarse grid, and it is the whole image unless that would waste much.
Rect drawn_part_of(const LayerFrame& layer, const Rect& so_far) {
    constexpr int grid = 64;
    constexpr int64_t least_saving = 256 * 256;

    const Rect all = whole(layer.shape.size);
    if (so_far == all || layer.shape.opaque) {
        return all;
    }
    Rect part = so_far;
    for (const Drawing& drawing : layer.drawings) {
        part = enclose(part, intersect(drawing.bounds, all));
    }
    if (!part.empty()) {
        const auto down = [](int edge) { return edge / grid * grid; };
        part = intersect(all, from_edges(down(part.x), down(part.y), down(part.right() + grid - 1),
                                         down(part.bottom() + grid - 1)));
    }
    const int64_t area = all.extent().area();
    return area - part.extent().area() >= std::max(least_saving, area / 4) ? part : all;
}

// Whether the planner would treat the two alike. It cares neither where src lies in the image nor
// how translucent a translucent layer is.
bool plans_alike(const LayerShape& before, LayerShape after) {
    const auto is_translucent = [](double opacity) { return opacity > 0 && opacity < 1; };
    if (is_translucent(before.opacity) && is_translucent(after.opacity)) {
        after.opacity = before.opacity;
    }
    after.src.x = before.src.x;
    after.src.y = before.src.y;
    return after == before;
}

}  // namespace

void PlanCache::follow(std::span<const LayerFrame> layers) {
    if (!has_same_layers(layers)) {
        adopt_layers(layers);
    }
    for (size_t index = 0; index < layers.size(); ++index) {
        outdated_ = update_layer(index, layers[index]) || outdated_;
    }
    if (std::exchange(outdated_, false)) {
        make_plan();
        return;
    }
    for (PlaneAssignment& use : plan_.planes) {
        if (!use.composed) {
            const Rect part = translate(whole(use.size), use.origin.x, use.origin.y);
            const Rect src = cut_to(shapes_[use.layers.front()], part).src;
            accepted_ = accepted_ && src == use.src;
            use.src = src;
        }
    }
}

bool PlanCache::ask_for_less() {
    if (limits_.size() >= most_remembered_limits && !limits_.contains(sizes_)) {
        limits_.clear();
    }
    const std::optional<PlanLimits> stricter =
        accepted_ ? std::nullopt : after_refusal(plan_, screen_, limits_[sizes_]);
    if (stricter) {
        limits_[sizes_] = *stricter;
        outdated_ = true;
    }
    return stricter.has_value();
}

bool PlanCache::ask_for_less_memory() {
    const PlaneAssignment& bottom = plan_.planes.front();
    if (plan_.planes.size() == 1 && bottom.size.area() <= screen_.area()) {
        return false;
    }
    planes_in_memory_ = plan_.planes.size() - 1;  // at 0, all is composed
    outdated_ = true;
    return true;
}

bool PlanCache::has_same_layers(std::span<const LayerFrame> layers) const {
    return std::equal(ids_.begin(), ids_.end(), layers.begin(), layers.end(),
                      [](uint64_t id, const LayerFrame& layer) { return id == layer.id; });
}

void PlanCache::adopt_layers(std::span<const LayerFrame> layers) {
    const std::vector<uint64_t> old_ids = std::exchange(ids_, {});
    const std::vector<Rect> old_drawn = std::exchange(drawn_, {});
    sizes_.clear();
    for (const LayerFrame& layer : layers) {
        const auto old = std::find(old_ids.begin(), old_ids.end(), layer.id);
        ids_.push_back(layer.id);
        drawn_.push_back(old != old_ids.end() ? old_drawn[old - old_ids.begin()] : Rect{});
        sizes_.emplace_back(layer.shape.size.width, layer.shape.size.height);
    }
    shapes_.resize(layers.size());
    outdated_ = true;
}

// Returns whether the layer has changed in a way that needs a new plan.
bool PlanCache::update_layer(size_t index, const LayerFrame& layer) {
    const Rect drawn = drawn_part_of(layer, drawn_[index]);
    const LayerShape before = std::exchange(shapes_[index], layer.shape);
    return std::exchange(drawn_[index], drawn) != drawn || !plans_alike(before, layer.shape) ||
           (!before.scaled() && !plans_alike(cut_to(before, drawn), cut_to(layer.shape, drawn)));
}

void PlanCache::make_plan() {
    const auto learned = limits_.find(sizes_);
    PlanLimits limits = learned != limits_.end() ? learned->second : PlanLimits();
    limits.for_memory = planes_in_memory_ < limits.max_planes;
    limits.max_planes = std::min(limits.max_planes, planes_in_memory_);

    Plan plan = plan_planes(shapes_, planes_, screen_, limits, drawn_);
    plan.serial = plan_.serial + 1;
    accepted_ = accepted_ && plan.planes == plan_.planes;
    plan_ = std::move(plan);
}

}  // namespace vitrine
