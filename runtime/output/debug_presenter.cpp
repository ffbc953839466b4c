#include "runtime/output/debug_presenter.h"

#include <fmt/core.h>

#include "base/strings.h"
#include "display/screen/composition.h"

namespace vitrine::runtime {
namespace {

std::string label_of(const PlaneAssignment& use, std::span<const LayerFrame> layers) {
    constexpr size_t most_names = 4;
    std::vector<std::string> names;
    for (const size_t layer :
         std::span(use.layers).first(std::min(use.layers.size(), most_names))) {
        names.emplace_back(layers[layer].name);
    }
    return fmt::format("plane {}: {}{}{}{}", use.plane.index, use.composed ? "composed of " : "",
                       names.empty() ? "nothing" : join(names, ", "),
                       use.layers.size() > most_names ? ", ..." : "",
                       use.src.extent() != use.dst.extent() ? ", scaled" : "");
}

std::string state_in_words(const ui::SourceState& state, const ui::SceneEnvironment& environment) {
    if (!state.table) {
        return state.failing ? "FAILING, no data" : "no data yet";
    }
    return fmt::format("{}{} rows, from {}", state.failing ? "FAILING, " : "",
                       state.table->rows.size(),
                       ui::Locale().format("%F %T", state.updated, environment.zone));
}

ui::DebugInfo diagnose(const Plan& plan, std::span<const LayerFrame> layers,
                       const ui::Layout& layout, const ui::SourceSnapshot& data) {
    ui::DebugInfo info;
    for (const PlaneAssignment& use : plan.planes) {
        info.planes.push_back({label_of(use, layers), use.dst});
    }
    for (const ui::Source& source : layout.sources) {
        if (const auto state = data.find(source.id); source.from.empty() && state != data.end()) {
            info.sources.push_back(fmt::format(
                "source {}: {}", source.name, state_in_words(state->second, layout.environment())));
        }
    }
    return info;
}

}  // namespace

// A frame's plan and cost are known only once it has been shown, so they appear in the next.
FrameResult DebugPresenter::show(Screen& screen, PictureEffects& effects,
                                 std::span<const LayerFrame> scene_layers, const ui::Layout& layout,
                                 const ui::SourceSnapshot& data, Time now, Instant began) {
    std::vector<LayerFrame> layers(scene_layers.begin(), scene_layers.end());
    std::vector<LayerShape> shapes = shapes_of(layers);
    const bool changed =
        shapes != shapes_ || std::any_of(layers.begin(), layers.end(), [](const LayerFrame& layer) {
            return layer.dirty.overlaps(layer.shape.src) && !layer.shape.dst.empty();
        });
    overlay_.flash(layers, now);
    due_ = overlay_.advance_to(now);
    layers.push_back(overlay_.picture());

    const FrameResult result = effects.show(screen, layers);
    if (result.outcome != FrameResult::Outcome::busy) {
        shapes_ = std::move(shapes);
        overlay_.mark_shown();
        if (changed) {
            overlay_.note_cost(std::chrono::round<Duration>(monotonic_now() - began));
        }
        due_ = std::min(
            due_, overlay_.note(diagnose(effects.plan(screen, layers), layers, layout, data), now));
    }
    return result;
}

}  // namespace vitrine::runtime
