#include <fmt/core.h>

#include "base/ca_file.h"
#include "base/png_writer.h"
#include "display/render_cpu/renderer.h"
#include "display/render_vulkan/renderer.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"

namespace vitrine::runtime {
namespace {

struct RenderFlags {
    LayoutFlags layout;
    std::string renderer = "auto";
    std::string output;
};

void write_picture(const std::shared_ptr<const ui::Layout>& layout, const RenderFlags& flags) {
    std::optional<vulkan::Snapshots> gpu;
    if (flags.renderer != "cpu") {
        gpu.emplace();
    }
    ui::Scene scene(layout,
                    ui::fit_canvas(layout->canvas, {}, std::nullopt, layout->canvas, Rotation::none,
                                   gpu ? gpu->max_image_side() : cpu::max_image_side));
    draw_once(scene, flags.layout, read_inputs(*layout, flags.layout, Servers::ask), Servers::ask);

    const Bitmap picture = gpu ? gpu->take(layout->canvas, scene.layer_frames())
                               : cpu::snapshot(layout->canvas, scene.layer_frames());
    write_png(flags.output, picture.pixels, picture.size.width);
}

void render_command(const RenderFlags& flags) {
    const std::shared_ptr<const ui::Layout> layout =
        load_sign(flags.layout, ui::AssetCheck::headers, flags.output);
    try {
        write_picture(layout, flags);
    } catch (const std::bad_alloc&) {
        throw std::runtime_error(fmt::format(
            "memory ran out while drawing the canvas of {}, of which each copy takes {} MiB; make "
            "`canvas` smaller",
            to_string(layout->canvas), (layout->canvas.area() * 4) >> 20));
    }
}

}  // namespace

void add_render_command(CLI::App& app) {
    const auto [command, flags] =
        add_command(app,
                    {"render", "Write the picture as a PNG, at the canvas's size",
                     "vitrine render lobby.yaml -o lobby.png --at 2026-03-14T09:30:00Z"},
                    render_command);
    add_layout_file(command, flags.layout);
    add_output_flag(command, flags.output, "OUT.png");
    add_time_flag(command, flags.layout, "The time to show");
    add_renderer_flag(command, flags.renderer);
    add_cache_flag(command, flags.layout);
    add_ca_flag(command, ca_file());
}

}  // namespace vitrine::runtime
