#include <fmt/core.h>

#include "display/render_cpu/renderer.h"
#include "tests/support/output_fixture.h"
#include "tests/support/fault_injection.h"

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

bool shows_the_sign(const Rig& rig) {
    return largest_difference(rig.look(), rig.expected()) <= 2;
}

size_t planes_in_use(const Rig& rig) {
    return rig.player->outputs()[0].screen()->plan().planes.size();
}

TEST_CASE("a still sign commits once, with all its planes, and asks for no wake-up") {
    Rig rig(still_sign, panel("modes: [160x90], self_refresh: true"));
    CHECK(rig.due == never);
    rig.pass(24h);

    REQUIRE(rig.commits().size() == 1);
    CHECK(contains(rig.commits()[0],
                   R"("index": 1, "src": [0, 0, 20, 20], "dst": [100, 40, 50, 40])"));
    CHECK(contains(rig.commits()[0], R"("persistent": true)"));
    CHECK(shows_the_sign(rig));
}

TEST_CASE("a tick paints and presents one digit, on one plane or on many") {
    for (const std::string& profile : {panel(), shipped_profile("imx8mp", "160x90@2000")}) {
        Rig rig(clock_sign, profile);
        rig.pass(13s);
        rig.pass(1s);
        CHECK(rig.due == rig.now + 1s);

        const runtime::Stats before = rig.player->stats();
        rig.pass(1s);
        CHECK(rig.player->stats().frames == before.frames + 1);
        CHECK(rig.player->stats().pixels_presented - before.pixels_presented <= 17 * 24);
        CHECK(rig.player->stats().pixels_painted - before.pixels_painted <= 17 * 24);
        CHECK(shows_the_sign(rig));
    }
}

TEST_CASE("a tick beneath an opaque layer of the same plane sends nothing, until that goes") {
    const std::string cover =
        R"(  - { dst: [0, 40, 98, 50], background: red, when: { time: "09:00-09:43" } })";
    Rig rig(clock_sign + cover + "\ntimezone: UTC", shipped_profile("imx8mp", "160x90@2000"));
    rig.pass(1s);
    rig.pass(10s);
    CHECK(rig.commits().size() == 1);
    CHECK(shows_the_sign(rig));

    rig.pass(60s);
    CHECK(rig.commits().size() == 2);
    CHECK(shows_the_sign(rig));
}

TEST_CASE("self_refresh: false keeps presents from being persistent") {
    const Rig rig(still_sign + "display: { self_refresh: false }",
                  panel("modes: [160x90], self_refresh: true"));
    CHECK(contains(rig.commits().at(0), R"("persistent": false)"));
}

TEST_CASE("what the display refuses is composed, and the picture is the same") {
    for (const auto& [limit, planes] :
         {std::pair("max_scaled_planes: 0", 3U), std::pair("max_planes: 2", 2U),
          std::pair("max_planes: 1", 1U)}) {
        const Rig rig(clock_sign, panel("modes: [160x90@2000]", limit));
        CHECK(planes_in_use(rig) == planes);
        CHECK(rig.commits().size() == 1);
        CHECK(rig.player->stats().recoveries == 0);
        CHECK(shows_the_sign(rig));
    }
}

TEST_CASE("a screen that is off at boot, or has no modes, gets the sign when it comes") {
    for (const char* absent : {"modes: [160x90], connected: false", "modes: []"}) {
        Rig rig(still_sign, panel(absent));
        rig.pass(1h);
        CHECK_FALSE(rig.player->has_shown());

        rig.replug(panel());
        CHECK(shows_the_sign(rig));
        CHECK(rig.due == never);
    }
}

TEST_CASE("a television that returns with a lesser mode at first ends in the wanted one") {
    for (const char* wish : {"", "display: { mode: 160x90 }"}) {
        Rig rig(still_sign + wish, panel());
        rig.replug(panel("modes: [], connected: false"));
        CHECK_FALSE(rig.is_open());

        rig.replug(panel("modes: [64x48@2000], edid: false"));
        CHECK(rig.look().size == Extent{64, 48});
        CHECK(rig.due != never);

        rig.replug(panel(*wish != '\0' ? "modes: [64x48, 160x90]" : "modes: [160x90, 64x48]"));
        CHECK(shows_the_sign(rig));
        CHECK(rig.due == never);
    }
}

TEST_CASE("a screen that stays in a lesser mode is left in peace in the end") {
    Rig rig(still_sign, panel("modes: [64x48@2000], edid: false"));
    rig.run_until([&] { return rig.due == never; });
    CHECK(rig.now - morning < 20min);
    CHECK(rig.commits().size() == 1);
}

TEST_CASE("a display that another program holds is taken over when that lets go") {
    Rig rig(still_sign, panel("modes: [160x90]", "fault: held"));
    rig.pass(1min);
    CHECK_FALSE(rig.player->has_shown());

    rig.scratch.write("panel.yaml", panel());
    rig.run_until_shown();
    CHECK(shows_the_sign(rig));
}

TEST_CASE("a commit that fails, or a flip that never completes, is recovered from") {
    for (const char* fault : {"fault: commit_fails", "fault: flip_stalls"}) {
        Rig rig(still_sign, panel("modes: [160x90]", fault));
        rig.run_until([&] { return rig.player->stats().recoveries > 0; });

        rig.scratch.write("panel.yaml", panel());
        rig.run_until_shown();
        CHECK(shows_the_sign(rig));
        CHECK(planes_in_use(rig) == 2);
    }
}

TEST_CASE("a screen that keeps failing is asked for one plane only") {
    Rig rig(still_sign, panel("modes: [160x90]", "fault: commit_fails"));
    rig.run_until([&] { return rig.player->stats().recoveries == 5; });
    rig.scratch.write("panel.yaml", panel("modes: [160x90]"));
    rig.run_until_shown();
    CHECK(planes_in_use(rig) == 1);
    rig.pass(1h);
    CHECK(planes_in_use(rig) == 2);
}

TEST_CASE("a link that breaks is trained again, each time") {
    Rig rig(still_sign, panel());
    for (int64_t breaks = 1; breaks <= 2; ++breaks) {
        rig.replug(panel("modes: [160x90@2000], link_broken: true"));
        CHECK(rig.player->stats().recoveries == breaks);
        rig.run_until_shown();
    }
}

TEST_CASE("out of date, surface lost and device lost are recovered from, wherever they strike" *
          doctest::test_suite("vulkan")) {
    Rig rig(clock_sign, panel());
    for (const Sabotage& fault :
         {Sabotage{.acquire = VK_ERROR_OUT_OF_DATE_KHR},
          Sabotage{.acquire = VK_ERROR_SURFACE_LOST_KHR},
          Sabotage{.present = VK_ERROR_OUT_OF_DATE_KHR},
          Sabotage{.present = VK_ERROR_SURFACE_LOST_KHR}, Sabotage{.submit = VK_ERROR_DEVICE_LOST},
          Sabotage{.present = VK_ERROR_DEVICE_LOST}}) {
        const int64_t before = rig.player->stats().recoveries;
        sabotage = fault;
        rig.pass(5min);
        CHECK(rig.player->stats().recoveries == before + 1);

        rig.run_until_shown();
        CHECK(shows_the_sign(rig));
        CHECK(planes_in_use(rig) == 3);
    }
}

TEST_CASE(
    "the CPU takes over from a driver that keeps failing, but not from one that fails seldom" *
    doctest::test_suite("vulkan")) {
    for (const VkResult fault : {VK_ERROR_DEVICE_LOST, VK_ERROR_OUT_OF_DEVICE_MEMORY}) {
        Rig rig(clock_sign, panel());
        const vulkan::Options options = use_panel(rig.scratch, panel());
        rig.player.emplace(ui::load_layout(rig.scratch / "sign.yaml"),
                           runtime::Renderers([&] { return vulkan::open_renderer(options); },
                                              [] { return cpu::open_renderer({}); }));
        const auto fail_after = [&](Duration calm) {
            sabotage.submit = fault;
            rig.pass(calm);
            sabotage = {};
        };
        for (int count = 0; count < 9; ++count) {
            fail_after(1h);
        }
        CHECK(rig.player->renderer_name() == "vulkan");
        for (int count = 0; count < 9; ++count) {
            fail_after(20s);
        }
        rig.run_until_shown();
        CHECK(rig.player->renderer_name() == "cpu");
        CHECK(shows_the_sign(rig));
        CHECK(planes_in_use(rig) == 3);
    }
}

TEST_CASE("unplugging leaves no descriptor behind, and needs no asset again") {
    const Scratch assets;
    std::filesystem::copy(source_dir() / "tests/data/swatch.png", assets / "gone.png");
    Rig rig(fmt::format("{}  - widgets: [{{ type: image, file: '{}' }}]", still_sign,
                        (assets / "gone.png").string()),
            panel());
    const Bitmap picture = rig.look();
    std::filesystem::remove(assets / "gone.png");

    const auto descriptors = [] {
        return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
    };
    const auto before = descriptors();
    for (int cycle = 0; cycle < 20; ++cycle) {
        rig.replug(panel("modes: [], connected: false"));
        rig.replug(panel(cycle % 2 == 0 ? "modes: [80x45@2000]" : "modes: [160x90@2000]"));
    }
    CHECK(descriptors() == before);
    CHECK(largest_difference(rig.look(), picture) == 0);
}

TEST_CASE("on a driver like Mesa, the one plane of the right connector is used" *
          doctest::test_suite("vulkan")) {
    const std::string layers =
        getenv("VK_INSTANCE_LAYERS") != nullptr ? getenv("VK_INSTANCE_LAYERS") : "";
    Rig rig(clock_sign, shipped_profile("mesa", "160x90@2000"), false);
    rig.pass(1s);
    setenv("VK_INSTANCE_LAYERS", layers.c_str(), 1);

    CHECK(shows_the_sign(rig));
    CHECK(planes_in_use(rig) == 1);
    CHECK(contains(rig.commits().at(1), R"("index": 1, "src": [0, 0, 160, 90])"));
}

TEST_CASE("in multi-device mode only the present rectangles are painted, and changes are followed" *
          doctest::test_suite("vulkan")) {
    const auto shared = [](const std::string& rectangles) {
        return "connectors: [{ name: A-1, modes: [160x90@2000], present_rectangles: " + rectangles +
               " }]\nplanes: [{}]";
    };
    Rig rig(clock_sign, shared("[[0, 0, 80, 40], [80, 50, 80, 40]]"));
    const Bitmap hidden =
        with(with(rig.expected(), {80, 0, 80, 50}, black), {0, 40, 80, 50}, black);
    CHECK(largest_difference(rig.look(), hidden) <= 2);

    rig.replug(shared("[[0, 0, 80, 90], [80, 50, 80, 40]]"));
    CHECK(largest_difference(rig.look(), with(rig.expected(), {80, 0, 80, 50}, black)) <= 2);
    CHECK(rig.player->stats().pixels_presented == 80 * 90);
    CHECK(rig.player->stats().pixels_painted == 80 * 90 + 80 * 40);  // the second image's first use
}

TEST_CASE("zero present rectangles mean the whole surface" * doctest::test_suite("vulkan")) {
    sabotage.no_present_rectangles = true;
    const Rig rig(still_sign,
                  "connectors: [{ name: A-1, modes: [160x90], present_rectangles: [[0, 0, 160, "
                  "90]] }]\nplanes: [{}]");
    sabotage = {};
    CHECK(shows_the_sign(rig));
}

}  // namespace
}  // namespace vitrine::test
