#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "ui/scene/text_fit.h"

namespace vitrine::runtime {
namespace {

struct CheckFlags {
    LayoutFlags layout;
    bool print = false;
};

void check_command(const CheckFlags& flags) {
    const std::shared_ptr<const ui::Layout> layout = load_sign(flags.layout, ui::AssetCheck::all);
    const ui::SceneInputs inputs = read_inputs(*layout, flags.layout, Servers::leave_alone);

    // Drawing the layout at a small size finds the columns that the data lacks.
    if (!layout->sources.empty()) {
        constexpr Extent small{1024, 1024};
        ui::Scene scene(layout, ui::fit_canvas(layout->canvas, {}, std::nullopt, small,
                                               Rotation::none, yaml::max_side));
        draw_once(scene, flags.layout, inputs);
    }
    log_problems(ui::find_cut_texts(*layout, inputs, flags.layout.time_or_now()));
    for (const std::shared_ptr<const ui::Layout>& own : layout->screen_layouts) {
        if (own) {
            log_problems(ui::find_cut_texts(*own, inputs, flags.layout.time_or_now()));
        }
    }
    if (!flags.print) {
        std::printf("%s: ok\n", escape_controls(flags.layout.file).c_str());
        return;
    }
    ui::Layout resolved = *layout;
    yaml::Json json;
    yaml::print_keys(json, ui::layout_keys(resolved));
    print_json(json);
}

}  // namespace

void add_check_command(CLI::App& app) {
    const auto [command, flags] =
        add_command(app, {"check", "Validate a layout and its assets", "vitrine check lobby.yaml"},
                    check_command);
    add_layout_file(command, flags.layout);
    add_time_flag(command, flags.layout, "The time at which to try the layout with its data");
    command.add_flag("--print", flags.print, "Write the resolved layout as JSON");
}

}  // namespace vitrine::runtime
