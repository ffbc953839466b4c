#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "display/screen/plan_cache.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "runtime/cli/renderers.h"
#include "runtime/output/assignment.h"
#include "runtime/preview/views.h"

namespace vitrine::runtime {
namespace {

struct PlanFlags {
    LayoutFlags layout;
    DisplayFlags display;
    bool json = false;
};

Json describe_plan(const ScreenRequest& request, const Plan& plan,
                   std::span<const LayerFrame> layers) {
    return {{"display", request.display},
            {"mode", to_string(request.mode)},
            {"planes_available", request.plane_count()},
            {"planes_used", plan.planes.size()},
            {"layers", layers_as_json(plan, layers)}};
}

void print_plan(const ScreenRequest& request, const Plan& plan,
                std::span<const LayerFrame> layers) {
    fmt::print("{} at {}: {} of {} plane(s) in use\n", request.display, to_string(request.mode),
               plan.planes.size(), request.plane_count());
    size_t widest = 0;
    for (const LayerFrame& layer : layers) {
        widest = std::max(widest, layer.name.size());
    }
    for (size_t index = 0; index < layers.size(); ++index) {
        const LayerShape& shape = layers[index].shape;
        const PlaneAssignment* const use = plan.plane_of(index);
        std::string verdict = fmt::format("hidden: {}", explain(plan.reasons[index]));
        if (use != nullptr && use->composed) {
            verdict = fmt::format("composed into plane {}: {}", use->plane.index,
                                  explain(plan.reasons[index]));
        } else if (use != nullptr) {
            verdict = fmt::format("plane {}: {} {} {}", use->plane.index, to_string(shape.src),
                                  shape.scaled() ? "scaled to" : "shown at", to_string(shape.dst));
            if (shape.video) {
                verdict += use->direct
                               ? ", as decoded"
                               : fmt::format(", converted: {}", explain(plan.reasons[index]));
            }
        }
        fmt::print("  {:{}}  {}\n", escape_controls(layers[index].name), widest, verdict);
    }
}

void plan_command(const PlanFlags& flags) {
    const std::shared_ptr<const ui::Layout> layout = load_sign(flags.layout);
    const std::unique_ptr<Renderer> renderer =
        choose_renderers(flags.display, layout->screens).open();
    const ProbeResult probe = probe_or_fail(*renderer);
    const auto assignments = assign_displays(layout->screens, {}, probe, *renderer);

    const ui::SceneInputs inputs = read_inputs(*layout, flags.layout, Servers::leave_alone);
    Json screens = Json::array();
    for (size_t index = 0; index < assignments.size(); ++index) {
        if (!assignments[index]) {
            const std::string& connector = layout->screens[index].connector;
            throw std::runtime_error(fmt::format("no screen is plugged into {}; {} has {}",
                                                 connector.empty() ? "a free connector" : connector,
                                                 probe.device, probe.connectors));
        }
        const ScreenRequest& request = assignments[index]->request;
        if (request.planes.empty()) {
            throw std::runtime_error("the card has no CRTC or plane left for " + request.display);
        }
        ui::Scene scene(content_of(layout, index), viewport_of(layout, index, *assignments[index],
                                                               renderer->max_image_side()));
        draw_once(scene, flags.layout, inputs);

        const std::vector<LayerFrame> layers = scene.layer_frames();
        PlanCache plan_cache(request.planes, request.mode.size);
        plan_cache.follow(layers);
        const Plan& plan = plan_cache.plan();
        if (flags.json) {
            screens.push_back(describe_plan(request, plan, layers));
        } else {
            print_plan(request, plan, layers);
        }
    }
    if (flags.json) {
        print_json({{"device", probe.device}, {"screens", screens}});
    }
}

}  // namespace

void add_plan_command(CLI::App& app) {
    const auto [command, flags] = add_command(app,
                                              {"plan", "Say which layer gets which plane, and why",
                                               "vitrine plan lobby.yaml --panel am62"},
                                              plan_command);
    add_layout_file(command, flags.layout);
    add_time_flag(command, flags.layout, "The time to plan for");
    add_display_flags(command, flags.display);
    add_json_flag(command, flags.json);
}

}  // namespace vitrine::runtime
