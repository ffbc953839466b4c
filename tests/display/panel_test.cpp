#include "display/scanout/panel/panel.h"

#include "base/problem.h"
#include "display/scanout/panel/profile.h"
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

TEST_CASE("the shipped profiles have the planes of their boards") {
    const auto load = [](const char* name) {
        return load_profile(find_profile(name, source_dir() / "configs/panels")).description;
    };
    CHECK(load("virtual").planes.size() == 4);
    CHECK(load("virtual").connectors[0].keeps_picture);
    CHECK(load("RPi4").planes.size() == 18);
    CHECK(load("rk3568").planes[0].min_size == Extent{4, 4});
    CHECK(load("am62").planes[0].max_upscale == 1);
    CHECK(load("am62").planes[1].max_upscale == 16);
    CHECK_FALSE(load("imx8mp").planes.at(0).can_position);
    CHECK(load("spi").planes.at(0).formats.begin()->first == DRM_FORMAT_RGB565);
    CHECK_THROWS_WITH_AS(load("rpi5"), "there is no panel profile 'rpi5'; did you mean 'rpi4'?",
                         BadInput);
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
