#include "tests/support/output_fixture.h"

namespace vitrine::test {
namespace {

const std::string layers = R"(
layers:
  - { widgets: [{ type: box, gradient: { colors: [navy, orange], angle: 100 } }] }
  - { dst: [10, 5, 150, 30], widgets: [{ type: text, text: Platform nine, size: 22 }] }
  - { dst: [60, 30, 70, 26], widgets: [{ type: clock, format: "%M:%S", size: 20, timezone: UTC }] }
)";

std::string two_screens(const std::string& first, const std::string& second) {
    return "connectors: [{ name: A-1, " + first + " }, { name: A-2, " + second + " }]\n" +
           "planes: [{ connectors: [A-1] }, { connectors: [A-2] },\n"
           "  { count: 2, position: true, premultiplied_alpha: true }]\n";
}

const std::string wide = "modes: [160x60@2000]";

TEST_CASE("mirrors have their own rotation, on top of the panel's orientation") {
    OutputFixture fixture("canvas: 160x60\ndisplays: [{ rotate: 180 }, { rotate: 180 }]" + layers,
                          two_screens(wide, "modes: [60x160@2000], orientation: 90"));
    fixture.pass(1s);
    CHECK(largest_difference(fixture.read_pixels(0), turned(fixture.expected(), Rotation::half)) <=
          2);
    CHECK(largest_difference(fixture.read_pixels(1),
                             turned(fixture.expected(), Rotation::three_quarters)) <= 2);
}

TEST_CASE("a wall hides what lies behind its bezels") {
    OutputFixture fixture(
        "canvas: 170x60\nwall: { grid: 2x1, bezel: 10 }\n"
        "displays: [{ connector: a-2, tile: [0, 0] }, { connector: A-1, tile: [1, 0], rotate: 90 "
        "}]" +
            layers,
        two_screens("modes: [60x80@2000]", "modes: [80x60@2000]"));
    fixture.pass(1s);
    CHECK(largest_difference(fixture.read_pixels(0), cropped(fixture.expected(), {0, 0, 80, 60})) <=
          2);
    CHECK(largest_difference(
              fixture.read_pixels(1),
              turned(cropped(fixture.expected(), {90, 0, 80, 60}), Rotation::quarter)) <= 2);
}

TEST_CASE("a screen can show an area of the canvas, or a layout of its own") {
    const TempDir other;
    const std::string own = other.write("own.yaml", "canvas: 16x6\nlayers: [{ background: lime }]");
    const OutputFixture fixture(
        "canvas: 200x100\ndisplays: [{ area: [30, 10, 160, 60] }, { layout: '" + own + "' }]" +
            layers,
        two_screens(wide, wide));
    CHECK(largest_difference(fixture.read_pixels(0),
                             cropped(fixture.expected(), {30, 10, 160, 60})) <= 2);
    CHECK(where(fixture.read_pixels(1), green) == whole({160, 60}));
}

TEST_CASE("a second screen takes its share of the overlays when it is plugged in") {
    OutputFixture fixture(
        "canvas: 160x60\ndisplays: [{ connector: A-2 }, { connector: A-1 }]" + layers,
        two_screens(wide, "modes: [], connected: false"));
    CHECK(fixture.output_manager->outputs()[1].screen()->plan().planes.size() == 3);

    fixture.replug(two_screens(wide, wide));
    CHECK(fixture.commits().size() == 3);  // none of them with a layer missing
    for (const size_t screen : {0, 1}) {
        CHECK(fixture.output_manager->outputs()[screen].screen()->plan().planes.size() == 2);
        CHECK(largest_difference(fixture.read_pixels(screen), fixture.expected()) <= 2);
    }
}

TEST_CASE("a slow screen does not hold a fast one up") {
    const TempDir temp_dir;
    const vulkan::Options options = use_panel(temp_dir, two_screens("modes: [160x60@0.5]", wide));
    runtime::OutputManager output_manager(
        ui::load_layout(temp_dir.write("sign.yaml", "canvas: 160x60\ndisplays: [{}, {}]" + layers)),
        renderer_under_test(options));
    constexpr int ticks = 40;
    for (int tick = 0; tick < ticks; ++tick) {
        std::ignore = output_manager.step(morning + tick * 1s);
        std::ignore = output_manager.outputs()[1].screen()->read_pixels();
    }

    const std::vector<std::string> commits = temp_dir.lines_of("capture/commits.jsonl");
    const auto commits_to = [&](const char* name) {
        return std::count_if(commits.begin(), commits.end(),
                             [&](const std::string& line) { return contains(line, name); });
    };
    CHECK(commits_to("A-2") == ticks);
    CHECK(commits_to("A-1") < ticks / 2);
}

}  // namespace
}  // namespace vitrine::test
