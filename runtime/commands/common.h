#pragma once

#include "base/log.h"
#include "display/vulkan/renderer.h"
#include "runtime/commands/commands.h"
#include "ui/scene/scene.h"

namespace vitrine::runtime {

// Loads the layout and logs its warnings.
[[nodiscard]] std::shared_ptr<const ui::Layout> load_sign(
    const Arguments& arguments, ui::Scrutiny scrutiny = ui::Scrutiny::headers);

// The time of --at, if it was given.
[[nodiscard]] std::optional<ui::Time> time_argument(const Arguments& arguments);

[[nodiscard]] ui::Time time_or_now(const Arguments& arguments);

// Such as /usr/share, found from where this program lies.
[[nodiscard]] std::filesystem::path data_folder();
[[nodiscard]] std::filesystem::path cache_folder(const Arguments& arguments);

enum class Servers { ask, leave_alone };

// Reads the layout's sources once. A bad file throws BadInput; a server that fails is logged, and
// its cached copy stands in.
[[nodiscard]] ui::World read_world(const ui::Layout& layout, const Arguments& arguments,
                                   Servers servers);

// The options of the display flags and the layout's screens, already exported to the layer.
[[nodiscard]] vulkan::Options prepare_vulkan(const Arguments& arguments,
                                             std::span<const ui::ScreenSetup> screens);

// Throws NoDisplay unless there is a device.
[[nodiscard]] Survey survey_or_fail(Renderer& renderer);

// Draws a scene at --at or else now. Throws BadInput for what cannot be drawn.
void draw_once(ui::Scene& scene, const Arguments& arguments, const ui::World& world);

[[nodiscard]] yaml::Json to_json(const Rect& rect);
void print_json(const yaml::Json& json);

}  // namespace vitrine::runtime
