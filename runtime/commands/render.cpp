#include "base/png_writer.h"
#include "runtime/commands/common.h"

namespace vitrine::runtime {

void render_command(const Arguments& arguments) {
    const std::shared_ptr<const ui::Layout> layout = load_sign(arguments);
    const vulkan::Snapshots snapshots;
    ui::Scene scene(layout, ui::fit_canvas(layout->canvas, {}, std::nullopt, layout->canvas,
                                           Rotation::none, snapshots.max_image_side()));
    draw_once(scene, arguments, read_world(*layout, arguments, Servers::ask));

    const Bitmap picture = snapshots.take(layout->canvas, scene.pictures());
    write_png(arguments.output, picture.pixels, picture.size.width);
}

}  // namespace vitrine::runtime
