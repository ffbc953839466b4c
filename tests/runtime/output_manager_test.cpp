#include <fmt/core.h>

#include "display/render_cpu/renderer.h"
#include "tests/support/fault_injection.h"
#include "tests/support/output_fixture.h"

namespace vitrine::test {
namespace {

const std::string still_sign = R"(
canvas: 160x90
layers:
  - { background: navy, widgets: [{ type: text, text: Open, size: 30 }] }
  - { size: 20x20, dst: [100, 40, 50, 40], widgets: [{ type: box, gradient: [red, yellow] }] }
)";
const std::string clock_sign = still_sign + R"(
  - { dst: [4, 44, 90, 40], widgets: [{ type: clock, format: "%M:%S", size: 30, timezone: UTC }] }
)";

std::string panel(const std::string& connector = "modes: [160x90@2000]",
                  const std::string& more = "") {
    return "connectors: [{ name: HDMI-A-1, " + connector + " }]\n" +
           "planes: [{ count: 3, position: true, crop: true, upscale: 4, premultiplied_alpha: true "
           "}]\n" +
           more;
}

bool shows_the_sign(const OutputFixture& fixture) {
    return largest_difference(fixture.read_pixels(), fixture.expected()) <= 2;
}

size_t planes_in_use(const OutputFixture& fixture) {
    return fixture.output_manager->outputs()[0].screen()->plan().planes.size();
}

TEST_CASE("a still sign commits once, with all its planes, and asks for no wake-up") {
    OutputFixture fixture(still_sign, panel("modes: [160x90], self_refresh: true"));
    CHECK(fixture.due == never);
    fixture.pass(24h);

    REQUIRE(fixture.commits().size() == 1);
    CHECK(contains(fixture.commits()[0],
                   R"("index": 1, "src": [0, 0, 20, 20], "dst": [100, 40, 50, 40])"));
    CHECK(contains(fixture.commits()[0], R"("persistent": true)"));
    CHECK(shows_the_sign(fixture));
}

TEST_CASE("a tick paints and presents one digit, on one plane or on many") {
    for (const std::string& profile : {panel(), shipped_profile("imx8mp", "160x90@2000")}) {
        OutputFixture fixture(clock_sign, profile);
        fixture.pass(13s);
        fixture.pass(1s);
        CHECK(fixture.due == fixture.now + 1s);

        const runtime::Stats before = fixture.output_manager->stats();
        fixture.pass(1s);
        CHECK(fixture.output_manager->stats().frames == before.frames + 1);
        CHECK(fixture.output_manager->stats().pixels_presented - before.pixels_presented <=
              17 * 24);
        CHECK(fixture.output_manager->stats().pixels_painted - before.pixels_painted <= 17 * 24);
        CHECK(shows_the_sign(fixture));
    }
}

TEST_CASE("a tick beneath an opaque layer of the same plane sends nothing, until that goes") {
    const std::string cover =
        R"(  - { dst: [0, 40, 98, 50], background: red, when: { time: "09:00-09:43" } })";
    OutputFixture fixture(clock_sign + cover + "\ntimezone: UTC",
                          shipped_profile("imx8mp", "160x90@2000"));
    fixture.pass(1s);
    fixture.pass(10s);
    CHECK(fixture.commits().size() == 1);
    CHECK(shows_the_sign(fixture));

    fixture.pass(60s);
    CHECK(fixture.commits().size() == 2);
    CHECK(shows_the_sign(fixture));
}

TEST_CASE("self_refresh: false keeps presents from being persistent") {
    const OutputFixture fixture(still_sign + "display: { self_refresh: false }",
                                panel("modes: [160x90], self_refresh: true"));
    CHECK(contains(fixture.commits().at(0), R"("persistent": false)"));
}

TEST_CASE("what the display refuses is composed, and the picture is the same") {
    for (const auto& [limit, planes] :
         {std::pair("max_scaled_planes: 0", 3U), std::pair("max_planes: 2", 2U),
          std::pair("max_planes: 1", 1U)}) {
        const OutputFixture fixture(clock_sign, panel("modes: [160x90@2000]", limit));
        CHECK(planes_in_use(fixture) == planes);
        CHECK(fixture.commits().size() == 1);
        CHECK(fixture.output_manager->stats().recoveries == 0);
        CHECK(shows_the_sign(fixture));
    }
}

TEST_CASE("a screen that is off at boot, or has no modes, gets the sign when it comes") {
    for (const char* absent : {"modes: [160x90], connected: false", "modes: []"}) {
        OutputFixture fixture(still_sign, panel(absent));
        fixture.pass(1h);
        CHECK_FALSE(fixture.output_manager->has_shown());

        fixture.replug(panel());
        CHECK(shows_the_sign(fixture));
        CHECK(fixture.due == never);
    }
}

TEST_CASE("a television that returns with a lesser mode at first ends in the wanted one") {
    for (const char* desired : {"", "display: { mode: 160x90 }"}) {
        OutputFixture fixture(still_sign + desired, panel());
        fixture.replug(panel("modes: [], connected: false"));
        CHECK_FALSE(fixture.is_open());

        fixture.replug(panel("modes: [64x48@2000], edid: false"));
        CHECK(fixture.read_pixels().size == Extent{64, 48});
        CHECK(fixture.due != never);

        fixture.replug(
            panel(*desired != '\0' ? "modes: [64x48, 160x90]" : "modes: [160x90, 64x48]"));
        CHECK(shows_the_sign(fixture));
        CHECK(fixture.due == never);
    }
}

TEST_CASE("a screen that stays in a lesser mode is left in peace in the end") {
    OutputFixture fixture(still_sign, panel("modes: [64x48@2000], edid: false"));
    fixture.run_until([&] { return fixture.due == never; });
    CHECK(fixture.now - morning < 20min);
    CHECK(fixture.commits().size() == 1);
}

TEST_CASE("a display that another program holds is taken over when that lets go") {
    OutputFixture fixture(still_sign, panel("modes: [160x90]", "fault: held"));
    fixture.pass(1min);
    CHECK_FALSE(fixture.output_manager->has_shown());

    fixture.temp_dir.write("panel.yaml", panel());
    fixture.run_until_shown();
    CHECK(shows_the_sign(fixture));
}

TEST_CASE("a commit that fails, or a flip that never completes, is recovered from") {
    for (const char* fault : {"fault: commit_fails", "fault: flip_stalls"}) {
        OutputFixture fixture(still_sign, panel("modes: [160x90]", fault));
        fixture.run_until([&] { return fixture.output_manager->stats().recoveries > 0; });

        fixture.temp_dir.write("panel.yaml", panel());
        fixture.run_until_shown();
        CHECK(shows_the_sign(fixture));
        CHECK(planes_in_use(fixture) == 2);
    }
}

TEST_CASE("a screen that keeps failing is asked for one plane only") {
    OutputFixture fixture(still_sign, panel("modes: [160x90]", "fault: commit_fails"));
    fixture.run_until([&] { return fixture.output_manager->stats().recoveries == 5; });
    fixture.temp_dir.write("panel.yaml", panel("modes: [160x90]"));
    fixture.run_until_shown();
    CHECK(planes_in_use(fixture) == 1);
    fixture.pass(1h);
    CHECK(planes_in_use(fixture) == 2);
}

TEST_CASE("a link that breaks is trained again, each time") {
    OutputFixture fixture(still_sign, panel());
    for (int64_t breaks = 1; breaks <= 2; ++breaks) {
        fixture.replug(panel("modes: [160x90@2000], link_broken: true"));
        CHECK(fixture.output_manager->stats().recoveries == breaks);
        fixture.run_until_shown();
    }
}

TEST_CASE("out of date, surface lost and device lost are recovered from, wherever they strike" *
          doctest::test_suite("vulkan")) {
    OutputFixture fixture(clock_sign, panel());
    for (const FaultInjection& fault : {FaultInjection{.acquire = VK_ERROR_OUT_OF_DATE_KHR},
                                        FaultInjection{.acquire = VK_ERROR_SURFACE_LOST_KHR},
                                        FaultInjection{.present = VK_ERROR_OUT_OF_DATE_KHR},
                                        FaultInjection{.present = VK_ERROR_SURFACE_LOST_KHR},
                                        FaultInjection{.submit = VK_ERROR_DEVICE_LOST},
                                        FaultInjection{.present = VK_ERROR_DEVICE_LOST}}) {
        const int64_t before = fixture.output_manager->stats().recoveries;
        fault_injection = fault;
        fixture.pass(5min);
        CHECK(fixture.output_manager->stats().recoveries == before + 1);

        fixture.run_until_shown();
        CHECK(shows_the_sign(fixture));
        CHECK(planes_in_use(fixture) == 3);
    }
}

TEST_CASE(
    "the CPU takes over from a driver that keeps failing, but not from one that fails seldom" *
    doctest::test_suite("vulkan")) {
    for (const VkResult fault : {VK_ERROR_DEVICE_LOST, VK_ERROR_OUT_OF_DEVICE_MEMORY}) {
        OutputFixture fixture(clock_sign, panel());
        const vulkan::Options options = use_panel(fixture.temp_dir, panel());
        fixture.output_manager.emplace(
            ui::load_layout(fixture.temp_dir / "sign.yaml"),
            runtime::RendererFailover([&] { return vulkan::open_renderer(options); },
                                      [] { return cpu::open_renderer({}); }));
        const auto fail_after = [&](Duration calm) {
            fault_injection.submit = fault;
            fixture.pass(calm);
            fault_injection = {};
        };
        for (int count = 0; count < 9; ++count) {
            fail_after(1h);
        }
        CHECK(fixture.output_manager->renderer_name() == "vulkan");
        for (int count = 0; count < 9; ++count) {
            fail_after(20s);
        }
        fixture.run_until_shown();
        CHECK(fixture.output_manager->renderer_name() == "cpu");
        CHECK(shows_the_sign(fixture));
        CHECK(planes_in_use(fixture) == 3);
    }
}

TEST_CASE("unplugging leaves no descriptor behind, and needs no asset again") {
    const TempDir assets;
    std::filesystem::copy(source_dir() / "tests/data/swatch.png", assets / "gone.png");
    OutputFixture fixture(fmt::format("{}  - widgets: [{{ type: image, file: '{}' }}]", still_sign,
                                      (assets / "gone.png").string()),
                          panel());
    const Bitmap picture = fixture.read_pixels();
    std::filesystem::remove(assets / "gone.png");

    const auto descriptors = [] {
        return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
    };
    const auto before = descriptors();
    for (int cycle = 0; cycle < 20; ++cycle) {
        fixture.replug(panel("modes: [], connected: false"));
        fixture.replug(panel(cycle % 2 == 0 ? "modes: [80x45@2000]" : "modes: [160x90@2000]"));
    }
    CHECK(descriptors() == before);
    CHECK(largest_difference(fixture.read_pixels(), picture) == 0);
}

TEST_CASE("on a driver like Mesa, the one plane of the right connector is used" *
          doctest::test_suite("vulkan")) {
    const std::string layers =
        getenv("VK_INSTANCE_LAYERS") != nullptr ? getenv("VK_INSTANCE_LAYERS") : "";
    OutputFixture fixture(clock_sign, shipped_profile("mesa", "160x90@2000"), false);
    fixture.pass(1s);
    setenv("VK_INSTANCE_LAYERS", layers.c_str(), 1);

    CHECK(shows_the_sign(fixture));
    CHECK(planes_in_use(fixture) == 1);
    CHECK(contains(fixture.commits().at(1), R"("index": 1, "src": [0, 0, 160, 90])"));
}

TEST_CASE("in multi-device mode only the present rectangles are painted, and changes are followed" *
          doctest::test_suite("vulkan")) {
    const auto shared = [](const std::string& rectangles) {
        return "connectors: [{ name: A-1, modes: [160x90@2000], present_rectangles: " + rectangles +
               " }]\nplanes: [{}]";
    };
    OutputFixture fixture(clock_sign, shared("[[0, 0, 80, 40], [80, 50, 80, 40]]"));
    const Bitmap hidden =
        with(with(fixture.expected(), {80, 0, 80, 50}, black), {0, 40, 80, 50}, black);
    CHECK(largest_difference(fixture.read_pixels(), hidden) <= 2);

    fixture.replug(shared("[[0, 0, 80, 90], [80, 50, 80, 40]]"));
    CHECK(largest_difference(fixture.read_pixels(),
                             with(fixture.expected(), {80, 0, 80, 50}, black)) <= 2);
    CHECK(fixture.output_manager->stats().pixels_presented == 80 * 90);
    CHECK(fixture.output_manager->stats().pixels_painted ==
          80 * 90 + 80 * 40);  // the second image's first use
}

TEST_CASE("zero present rectangles mean the whole surface" * doctest::test_suite("vulkan")) {
    fault_injection.no_present_rectangles = true;
    const OutputFixture fixture(
        still_sign,
        "connectors: [{ name: A-1, modes: [160x90], present_rectangles: [[0, 0, 160, "
        "90]] }]\nplanes: [{}]");
    fault_injection = {};
    CHECK(shows_the_sign(fixture));
}

}  // namespace
}  // namespace vitrine::test
