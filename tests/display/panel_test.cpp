#include "display/scanout/panel/panel.h"

#include "tests/support/check.h"
#include "tests/support/files.h"

namespace vitrine::test {
namespace {

using namespace scanout;

std::string verdict_on(const std::string& plane_keys, const Placement& placement,
                       const Region& damage = {}) {
    const TempDir temp_dir;
    const auto panel = open_panel(
        temp_dir.write("p.yaml", "connectors: [{ name: A-1, modes: [40x20] }]\nplanes: [{" +
                                     plane_keys + "}]"),
        {});
    const std::optional<Refusal> verdict = panel->test(
        {0, {{40, 20}, 60'000}, true, {{0, panel->allocate({{40, 20}}), placement, damage}}});
    return verdict ? verdict->reason : "";
}

TEST_CASE("the panel refuses what its profile cannot do") {
    const Rect all{0, 0, 40, 20};
    const Rect part{10, 5, 20, 10};
    const std::string moves = "position: true, crop: true";

    CHECK(verdict_on("", {all, all}).empty());
    CHECK(verdict_on("crop: true", {part, part}) == "plane 0 must cover the screen");
    CHECK(verdict_on("position: true", {part, part}) == "plane 0 cannot crop");
    CHECK(verdict_on(moves, {part, all}) == "plane 0 cannot scale so");
    CHECK(verdict_on(moves + ", upscale: 2", {part, all}).empty());
    CHECK(verdict_on(moves + ", upscale: 2", {all, part}) == "plane 0 cannot scale so");
    CHECK(verdict_on(moves + ", min_size: 21x4", {part, part}) ==
          "plane 0 cannot show so small a rectangle");
    CHECK(verdict_on("", {all, all, Rotation::half}) == "plane 0 cannot rotate so");
    CHECK(verdict_on("", {all, all, Rotation::none, Blend::premultiplied}) ==
          "plane 0 cannot blend so");
    CHECK(verdict_on("", {all, all, Rotation::none, Blend::opaque, 0.5}) ==
          "plane 0 cannot blend so");
    CHECK(verdict_on("formats: [rgb565]", {all, all}) == "plane 0 cannot show this format");
    CHECK(verdict_on("", {all, all}, Rect{39, 0, 2, 1}) == "plane 0 has damage outside its buffer");
}

TEST_CASE("a profile that is saved broken leaves the panel as it was") {
    const TempDir temp_dir;
    const auto panel = open_panel(
        temp_dir.write("p.yaml", "connectors: [{ name: A-1, modes: [40x20] }]\nplanes: [{}]"), {});
    const DeviceInfo before = panel->probe();
    temp_dir.write("p.yaml", "connectors: [{ name: A-1, mo");
    CHECK(panel->probe() == before);
}

}  // namespace
}  // namespace vitrine::test
