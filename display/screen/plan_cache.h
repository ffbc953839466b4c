#pragma once

#include "display/frame/layer_frame.h"
#include "display/plan/plan.h"

namespace vitrine {

// Keeps a screen's plan up to date, and learns from the display's refusals.
class PlanCache {
public:
    PlanCache(std::vector<PlaneCaps> planes, Extent screen)
        : planes_(std::move(planes)), screen_(screen) {}

    [[nodiscard]] const Plan& plan() const { return plan_; }

    // Plans anew if a layer's shape has changed.
    void follow(std::span<const LayerFrame> layers);

    // Whether the display has shown this plan. If it has, a refusal is a fault and no lesson.
    void set_accepted(bool accepted) { accepted_ = accepted; }

    // The next plan will be more modest. False if that cannot help.
    [[nodiscard]] bool ask_for_less();

private:
    std::vector<PlaneCaps> planes_;
    Extent screen_;
    std::vector<LayerShape> shapes_;
    PlanLimits limits_;
    Plan plan_;
    bool accepted_ = false;
};

}  // namespace vitrine
