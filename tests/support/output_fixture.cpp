#include "tests/support/output_fixture.h"

#include <poll.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include "base/environment.h"
#include "display/render_cpu/renderer.h"

namespace vitrine::test {

bool cpu_is_under_test() {
    return environment_variable("VITRINE_RENDERER") == "cpu";
}

runtime::RendererFailover renderer_under_test(const vulkan::Options& options) {
    return runtime::RendererFailover([options] {
        return cpu_is_under_test() ? cpu::open_renderer({}) : vulkan::open_renderer(options);
    });
}

vulkan::Options use_panel(const TempDir& temp_dir, const std::string& profile, bool use_layer) {
    vulkan::Options options{
        .layer_folder = layer_dir(),
        .use_layer = use_layer,
        .panel = temp_dir.write("panel.yaml", profile),
        .capture = temp_dir / "capture",
    };
    vulkan::export_options(options);
    return options;
}

Bitmap render(const std::filesystem::path& layout, Time time) {
    // Never destroyed: at exit, the Vulkan layers' own statics would be gone before it.
    static const vulkan::Snapshots* const snapshots = [] {
#ifdef __SANITIZE_ADDRESS__
        const __lsan::ScopedDisabler not_a_leak;
#endif
        return new vulkan::Snapshots();
    }();
    const auto loaded = ui::load_layout(layout);
    ui::Scene scene(loaded, ui::fit_canvas(loaded->canvas, {}, {}, loaded->canvas, Rotation::none,
                                           snapshots->max_image_side()));
    scene.advance_to(time);
    return snapshots->take(loaded->canvas, scene.layer_frames());
}

OutputFixture::OutputFixture(const std::string& layout, const std::string& profile,
                             bool use_layer) {
    const vulkan::Options options = use_panel(temp_dir, profile, use_layer);
    output_manager.emplace(ui::load_layout(temp_dir.write("sign.yaml", layout)),
                           renderer_under_test(options));
    step();
}

void OutputFixture::step() {
    due = output_manager->step(now, inputs);
    for (const runtime::Output& output : output_manager->outputs()) {
        if (output.screen() != nullptr) {
            std::ignore = output.screen()->read_pixels();
        }
    }
}

void OutputFixture::pass(Duration duration) {
    now += duration;
    step();
}

void OutputFixture::run_until(const std::function<bool()>& done) {
    for (int steps = 0; !done(); ++steps) {
        REQUIRE(steps < 100);
        if (due == never) {
            await_event();
        } else {
            now = due;
        }
        step();
    }
}

void OutputFixture::run_until_shown(size_t screen) {
    run_until([&] {
        return is_open(screen) && output_manager->outputs()[screen].screen()->read_pixels();
    });
}

void OutputFixture::replug(const std::string& profile) {
    step();
    temp_dir.write("panel.yaml", profile);
    await_event();
    step();
}

void OutputFixture::await_event() const {
    pollfd event{output_manager->event_fd(), POLLIN};
    REQUIRE(poll(&event, 1, 20'000) == 1);
}

bool OutputFixture::is_open(size_t screen) const {
    return output_manager->outputs().at(screen).screen() != nullptr;
}

Bitmap OutputFixture::read_pixels(size_t screen) const {
    REQUIRE(is_open(screen));
    return output_manager->outputs()[screen].screen()->read_pixels().value();
}

}  // namespace vitrine::test
