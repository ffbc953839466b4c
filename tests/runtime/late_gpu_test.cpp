#include "display/render_cpu/renderer.h"
#include "tests/support/output_fixture.h"

namespace vitrine::test {
namespace {

TEST_CASE("the GPU takes over when its driver loads after the sign has started" *
          doctest::test_suite("vulkan")) {
    const std::string profile = "connectors: [{ name: A-1, modes: [160x90@2000] }]\nplanes: [{}]\n";
    OutputFixture fixture("canvas: 160x90\nlayers: [{ background: navy }]", profile);
    const vulkan::Options options = use_panel(fixture.temp_dir, profile);

    bool driver_is_loaded = false;
    int questions = 0;
    runtime::RendererFailover renderers([] { return cpu::open_renderer({}); });
    renderers.await_better([&] { return vulkan::open_renderer(options); },
                           [&] { return ++questions > 0 && driver_is_loaded; });
    fixture.output_manager.emplace(ui::load_layout(fixture.temp_dir / "sign.yaml"), renderers);
    fixture.step();
    fixture.run_until_shown();
    fixture.pass(1h);
    CHECK(fixture.output_manager->renderer_name() == "cpu");
    CHECK(questions == 1);
    CHECK(fixture.due == never);

    // The kernel's news of a card comes before the GPU may be opened.
    fixture.replug(profile + "max_planes: 1");
    driver_is_loaded = true;
    fixture.run_until([&] { return fixture.output_manager->renderer_name() == "vulkan"; });
    fixture.run_until_shown();
    CHECK(largest_difference(fixture.read_pixels(), fixture.expected()) == 0);
    CHECK(fixture.output_manager->stats().recoveries == 0);
}

}  // namespace
}  // namespace vitrine::test
