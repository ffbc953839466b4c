#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "display/screen/composition.h"
#include "runtime/cli/common.h"
#include "runtime/cli/renderers.h"
#include "runtime/output/assignment.h"
#include "runtime/preview/views.h"

namespace vitrine::runtime {
namespace {

Json describe_plan(const ScreenRequest& request, const Plan& plan,
                   std::span<const LayerFrame> layers) {
    return {{"display", request.display},
            {"mode", to_string(request.mode)},
            {"planes_available", request.planes.size()},
            {"planes_used", plan.planes.size()},
            {"layers", layers_as_json(plan, layers)}};
}

void print_plan(const ScreenRequest& request, const Plan& plan,
                std::span<const LayerFrame> layers) {
    fmt::print("{} at {}: {} of {} plane(s) in use\n", request.display, to_string(request.mode),
               plan.planes.size(), request.planes.size());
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
        }
        fmt::print("  {:{}}  {}\n", escape_controls(layers[index].name), widest, verdict);
    }
}

}  // namespace

void plan_command(const Arguments& arguments) {
    const std::shared_ptr<const ui::Layout> layout = load_sign(arguments);
    const std::unique_ptr<Renderer> renderer = choose_renderers(arguments, layout->screens).open();
    const ProbeResult probe = probe_or_fail(*renderer);
    const auto assignments = assign_displays(layout->screens, {}, probe, *renderer);

    const ui::SceneInputs inputs = read_inputs(*layout, arguments, Servers::leave_alone);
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
        draw_once(scene, arguments, inputs);

        const std::vector<LayerFrame> layers = scene.pictures();
        const Plan plan = plan_planes(shapes_of(layers), request.planes, request.mode.size);
        if (arguments.json) {
            screens.push_back(describe_plan(request, plan, layers));
        } else {
            print_plan(request, plan, layers);
        }
    }
    if (arguments.json) {
        print_json({{"device", probe.device}, {"screens", screens}});
    }
}

}  // namespace vitrine::runtime
