#pragma once

#include "base/log.h"
#include "runtime/cli/commands.h"
#include "runtime/sign/sign.h"

namespace vitrine::runtime {

// Loads the layout and logs its warnings.
[[nodiscard]] std::shared_ptr<const ui::Layout> load_sign(
    const Arguments& arguments, ui::AssetCheck asset_check = ui::AssetCheck::headers);

// The time of --at, if it was given.
[[nodiscard]] std::optional<Time> time_argument(const Arguments& arguments);

[[nodiscard]] Time time_or_now(const Arguments& arguments);

// Nothing if `typed` is empty. The second is of --for or --wait, which `flag` names.
[[nodiscard]] std::optional<Duration> parse_duration_flag(const std::string& typed,
                                                          const char* flag);
[[nodiscard]] std::optional<Duration> duration_argument(const Arguments& arguments,
                                                        const char* flag);

// An object of each NAME=VALUE, with null for a bare NAME.
[[nodiscard]] yaml::Json assignments_in(const std::vector<std::string>& words);

// Such as /usr/share, found from where this program lies.
[[nodiscard]] std::filesystem::path data_folder();
[[nodiscard]] std::filesystem::path cache_folder(const Arguments& arguments);

enum class Servers { ask, leave_alone };

// Reads the layout's sources once. A bad file throws BadInput; a server that fails is logged, and
// its cached copy stands in.
[[nodiscard]] ui::SceneInputs read_inputs(const ui::Layout& layout, const Arguments& arguments,
                                          Servers servers);

// Throws NoDisplay unless there is a device.
[[nodiscard]] ProbeResult probe_or_fail(Renderer& renderer);

// Draws a scene at --at or else now. Throws BadInput for what cannot be drawn.
void draw_once(ui::Scene& scene, const Arguments& arguments, const ui::SceneInputs& inputs);

void print_json(const yaml::Json& json);

}  // namespace vitrine::runtime
