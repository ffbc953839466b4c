#pragma once

#include <map>

#include "display/frame/layer_frame.h"
#include "display/plan/plan.h"

namespace vitrine {

// Keeps a screen's plan from frame to frame, and learns from what the display cannot do.
class PlanCache {
public:
    PlanCache(std::vector<PlaneCaps> planes, Extent screen)
        : planes_(std::move(planes)), screen_(screen) {}

    [[nodiscard]] const Plan& plan() const { return plan_; }

    // Brings the plan up to date. If layers have only scrolled or faded further, that neither plans
    // nor allocates.
    void follow(std::span<const LayerFrame> layers);

    // Says whether the display has shown this plan. If it has, a refusal is a fault and no lesson.
    void set_accepted(bool accepted) { accepted_ = accepted; }

    // Makes plans for this set of layers more modest. Returns false if that cannot help.
    [[nodiscard]] bool ask_for_less();

    // Makes all further plans use fewer planes. Returns false if there is only one plain plane.
    [[nodiscard]] bool ask_for_less_memory();

private:
    [[nodiscard]] bool has_same_layers(std::span<const LayerFrame> layers) const;
    void adopt_layers(std::span<const LayerFrame> layers);
    [[nodiscard]] bool update_layer(size_t index, const LayerFrame& layer);
    void make_plan();

    std::vector<PlaneCaps> planes_;
    Extent screen_;

    // These three have an entry for each layer.
    std::vector<uint64_t> ids_;
    std::vector<LayerShape> shapes_;
    std::vector<Rect> drawn_;  // it only grows, so that a changing text keeps its buffers

    // A refusal holds for one set of layers, which is known by their sizes. The limits are kept, so
    // that a page that comes round again is not refused again.
    using LayerSizes = std::vector<std::pair<int, int>>;
    LayerSizes sizes_;
    std::map<LayerSizes, PlanLimits> limits_;
    size_t planes_in_memory_ = SIZE_MAX;

    Plan plan_;
    bool outdated_ = true;
    bool accepted_ = false;
};

}  // namespace vitrine
