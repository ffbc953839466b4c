#include "base/png_writer.h"
#include "display/render_cpu/renderer.h"
#include "display/render_vulkan/renderer.h"
#include "runtime/cli/common.h"

namespace vitrine::runtime {

void render_command(const Arguments& arguments) {
    const std::shared_ptr<const ui::Layout> layout = load_sign(arguments);
    std::optional<vulkan::Snapshots> gpu;
    if (arguments.renderer != "cpu") {
        gpu.emplace();
    }
    ui::Scene scene(layout,
                    ui::fit_canvas(layout->canvas, {}, std::nullopt, layout->canvas, Rotation::none,
                                   gpu ? gpu->max_image_side() : cpu::max_image_side));
    draw_once(scene, arguments, read_inputs(*layout, arguments, Servers::ask));

    const Bitmap picture = gpu ? gpu->take(layout->canvas, scene.pictures())
                               : cpu::snapshot(layout->canvas, scene.pictures());
    write_png(arguments.output, picture.pixels, picture.size.width);
}

}  // namespace vitrine::runtime
