// What one step of a ticker costs, through the whole path from the output manager to the panel.

#include <poll.h>

#include "display/render_cpu/renderer.h"
#include "tests/support/allocations.h"
#include "tests/support/output_fixture.h"

namespace vitrine::test {
namespace {

constexpr const char* sign_with_a_ticker = R"(
canvas: 400x100
layers:
- name: a layer whose name is too long for a short string
  background: navy
  widgets:
  - { type: text, text: Departures, size: 30 }
  - { type: ticker, text: The first headline and the second, rect: [0, 60, 400, 40], size: 20 }
)";

TEST_CASE("on the CPU renderer, a ticker's step neither plans, paints nor allocates") {
    // Writing commits.jsonl allocates, and other tests switch that on.
    unsetenv("VITRINE_CAPTURE");  // NOLINT(concurrency-mt-unsafe)
    const TempDir temp_dir;
    vulkan::export_options({.panel = temp_dir.write("panel.yaml", R"(
connectors: [{ name: HDMI-A-1, modes: [400x100@240] }]
planes: [{ count: 3, position: true, crop: true, premultiplied_alpha: true }]
)")});
    runtime::OutputManager outputs(
        ui::load_layout(temp_dir.write("sign.yaml", sign_with_a_ticker)),
        runtime::RendererFailover([] { return cpu::open_renderer({}); }));

    const ui::SceneInputs inputs;
    Time now = morning;
    const auto show_frames = [&](int64_t count) {
        const int64_t last = outputs.stats().frames + count;
        for (int turn = 0; turn < 10 * count && outputs.stats().frames < last; ++turn) {
            now = std::min(outputs.step(now, inputs), now + 20ms);
            pollfd flip{outputs.event_fd(), POLLIN};
            poll(&flip, 1, 100);
        }
        return outputs.stats().frames == last;
    };

    const size_t at_start = allocation_count();
    REQUIRE(show_frames(5));
    REQUIRE(allocation_count() > at_start);

    const Screen& screen = *outputs.outputs().front().screen();
    const auto plan = screen.plan().serial;
    const int source_x = screen.plan().planes.back().src.x;
    const int64_t painted = outputs.stats().pixels_painted;
    const size_t before = allocation_count();
    const bool were_shown = show_frames(60);
    const size_t allocations = allocation_count() - before;

    REQUIRE(were_shown);
    CHECK(screen.plan().planes.back().src.x > source_x);
    CHECK(screen.plan().serial == plan);
    CHECK(outputs.stats().pixels_painted == painted);
    CHECK(allocations == 0);
}

}  // namespace
}  // namespace vitrine::test
