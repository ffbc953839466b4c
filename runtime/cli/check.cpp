#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "runtime/cli/common.h"

namespace vitrine::runtime {

void check_command(const Arguments& arguments) {
    const std::shared_ptr<const ui::Layout> layout = load_sign(arguments, ui::AssetCheck::all);
    const ui::SceneInputs inputs = read_inputs(*layout, arguments, Servers::leave_alone);

    // Drawing it, small, finds the columns that the data lacks.
    if (!layout->sources.empty()) {
        constexpr Extent small{1024, 1024};
        ui::Scene scene(layout, ui::fit_canvas(layout->canvas, {}, std::nullopt, small,
                                               Rotation::none, yaml::max_side));
        draw_once(scene, arguments, inputs);
    }
    if (!arguments.json) {
        std::printf("%s: ok\n", escape_controls(arguments.file).c_str());
        return;
    }
    ui::Layout resolved = *layout;
    yaml::Json json;
    yaml::print_keys(json, ui::layout_keys(resolved));
    print_json(json);
}

}  // namespace vitrine::runtime
