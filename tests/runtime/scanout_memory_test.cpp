#include <fmt/core.h>

#include "tests/support/output_fixture.h"
#include "tests/support/pixels.h"

namespace vitrine::test {
namespace {

// One buffer of the larger mode takes 1.8 MiB, and one of the smaller 0.44 MiB.
std::string panel_with_memory(int mebibytes, const std::string& modes = "[960x480, 480x240]") {
    return fmt::format(R"(
scanout_memory_mib: {}
connectors: [{{ name: A-1, modes: {} }}]
planes:
  - {{ count: 4, position: true, crop: true, premultiplied_alpha: true, plane_alpha: true }}
)",
                       mebibytes, modes);
}

constexpr const char* clock_over_backdrop = R"(
canvas: 960x480
layers:
  - { name: backdrop, background: "#123" }
  - { name: clock, widgets: [{ type: clock, rect: [600, 300, 300, 80], format: "%S", size: 60 }] }
)";

constexpr const char* clocks_that_fill_the_screen = R"(
canvas: 960x480
layers:
  - { name: backdrop, background: "#123" }
  - { name: clock, background: "#fff4", widgets: [{ type: clock, format: "%S", size: 60 }] }
)";

constexpr uint64_t bytes_of_a_screen = 960 * 480 * 4;

const runtime::Output& only_output(const OutputFixture& sign) {
    return sign.output_manager->outputs().front();
}

// Lets the clock tick a few times, and requires each tick to reach the screen.
void require_ticking(OutputFixture& sign) {
    for (int tick = 0; tick < 3; ++tick) {
        const Bitmap before = sign.read_pixels();
        sign.pass(1s);
        sign.run_until_shown();
        REQUIRE(sign.read_pixels().pixels != before.pixels);
    }
}

TEST_CASE("scanout memory: a still plane has one buffer, and a sparse layer a small one") {
    OutputFixture sign(clock_over_backdrop, panel_with_memory(64));
    require_ticking(sign);

    CHECK(only_output(sign).screen()->plan().planes.size() == 2);
    CHECK(sign.output_manager->stats().scanout_bytes > bytes_of_a_screen);
    CHECK(sign.output_manager->stats().scanout_bytes < bytes_of_a_screen * 5 / 4);
    CHECK(only_output(sign).memory_shortage().problem().empty());
    CHECK(largest_difference(sign.read_pixels(), sign.expected()) <= 2);
}

TEST_CASE("scanout memory: when a late second buffer does not fit, fewer planes are used") {
    OutputFixture sign(clocks_that_fill_the_screen, panel_with_memory(4));
    REQUIRE(only_output(sign).screen()->plan().planes.size() == 2);
    require_ticking(sign);

    CHECK(only_output(sign).screen()->plan().planes.size() == 1);
    CHECK(sign.read_pixels().size == Extent{960, 480});
    CHECK(only_output(sign).memory_shortage().problem().find("CMA") != std::string::npos);
    CHECK(sign.output_manager->stats().recoveries == 0);
    CHECK(largest_difference(sign.read_pixels(), sign.expected()) <= 2);
}

TEST_CASE("scanout memory: when one plane does not fit, a smaller mode is used") {
    OutputFixture sign(clocks_that_fill_the_screen,
                       panel_with_memory(2, "[960x480, 500x400, 480x240]"));
    require_ticking(sign);

    CHECK(sign.read_pixels().size == Extent{480, 240});
    CHECK(only_output(sign).memory_shortage().problem().find("960x480") != std::string::npos);
    CHECK(sign.output_manager->stats().recoveries == 1);
}

TEST_CASE("scanout memory: with room for one buffer and no smaller mode, the sign still changes") {
    OutputFixture sign(clocks_that_fill_the_screen, panel_with_memory(2, "[960x480]"));
    require_ticking(sign);
    CHECK(largest_difference(sign.read_pixels(), sign.expected()) <= 2);
}

TEST_CASE("a fade is done by plane alpha, and paints no picture for each step") {
    constexpr const char* fading_pages = R"(
canvas: 960x480
transition: { type: fade, duration: 1s }
pages:
  - { name: red, duration: 2s, layers: [{ background: "#f00" }] }
  - { name: blue, duration: 2s, layers: [{ background: "#00f" }] }
)";
    OutputFixture sign(fading_pages, panel_with_memory(64));
    sign.pass(1100ms);
    sign.pass(100ms);
    const int64_t painted = sign.output_manager->stats().pixels_painted;
    const int64_t plans = only_output(sign).screen()->plan().serial;
    const size_t commits = sign.commits().size();

    for (int step = 0; step < 5; ++step) {
        sign.pass(100ms);
        CHECK(largest_difference(sign.read_pixels(), render(sign.temp_dir / "sign.yaml",
                                                            only_output(sign).shown_for())) <= 2);
    }
    CHECK(sign.commits().size() == commits + 5);
    CHECK(sign.commits().back().find(R"("alpha": 0.)") != std::string::npos);
    CHECK(sign.output_manager->stats().pixels_painted == painted);
    CHECK(only_output(sign).screen()->plan().serial == plans);
}

}  // namespace
}  // namespace vitrine::test
