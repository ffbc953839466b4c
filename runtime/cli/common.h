#pragma once

#include "base/log.h"
#include "runtime/cli/flags.h"
#include "runtime/sign/sign.h"

namespace vitrine::runtime {

// Loads the layout and logs its warnings. It refuses an `output` that is one of the layout's files.
[[nodiscard]] std::shared_ptr<const ui::Layout> load_sign(
    const LayoutFlags& flags, ui::AssetCheck asset_check = ui::AssetCheck::headers,
    const std::string& output = "");

// Returns a folder such as /usr/share, found from where this program lies.
[[nodiscard]] std::filesystem::path data_folder();

enum class Servers { ask, leave_alone };

// Reads the layout's sources once. A bad file throws BadInput; a server that fails is logged, and
// its cached copy stands in.
[[nodiscard]] ui::SceneInputs read_inputs(const ui::Layout& layout, const LayoutFlags& flags,
                                          Servers servers);

// Throws NoDisplay unless there is a device.
[[nodiscard]] ProbeResult probe_or_fail(Renderer& renderer);

// Draws a scene at --at or else now. Throws BadInput for what cannot be drawn.
void draw_once(ui::Scene& scene, const LayoutFlags& flags, ui::SceneInputs inputs,
               Servers servers = Servers::leave_alone);

void print_json(const yaml::Json& json);

}  // namespace vitrine::runtime
