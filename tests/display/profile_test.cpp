#include "display/scanout/panel/profile.h"

#include <cstring>

#include "base/file.h"
#include "base/problem.h"
#include "display/scanout/panel/panel.h"
#include "display/scanout/panel/profile_writer.h"
#include "display/scanout/panel/virtual_hardware.h"
#include "tests/support/check.h"
#include "tests/support/files.h"

namespace vitrine::test {
namespace {

using namespace scanout;

const Mode full_hd_mode{{1920, 1080}, 60'000};

std::filesystem::path board_file(const std::string& name) {
    return find_profile(name, source_dir() / "configs/panels");
}

DeviceInfo board_info(const std::string& name) {
    return open_panel(board_file(name), {})->probe();
}

std::string edited_board(const std::string& name, const std::string& from, const std::string& to) {
    std::string text = read_file(board_file(name), 1);
    return text.replace(text.find(from), from.size(), to);
}

DeviceInfo info_of_text(const std::string& text) {
    const TempDir temp_dir;
    return open_panel(temp_dir.write("p.yaml", text), {})->probe();
}

std::string problem_of_text(const std::string& text) {
    try {
        std::ignore = info_of_text(text);
    } catch (const BadInput& bad) {
        return bad.what();
    }
    return "";
}

DeviceInfo released_info(const std::string& name) {
    return open_panel(find_profile(name, source_dir() / "tests/display/released_panels"), {})
        ->probe();
}

TEST_CASE("the shipped profiles have the planes of their boards") {
    for (const auto& [name, planes] : std::map<std::string, size_t>{{"virtual", 4},
                                                                    {"RPi4", 18},
                                                                    {"rpi5", 18},
                                                                    {"rk3568", 4},
                                                                    {"rk3588", 8},
                                                                    {"am62", 2},
                                                                    {"imx8mp", 1},
                                                                    {"allwinner", 4},
                                                                    {"amlogic", 2},
                                                                    {"intel", 10}}) {
        CAPTURE(name);
        const DeviceInfo device = board_info(name);
        CHECK(device.planes.size() == planes);
        const auto lit = std::find_if(device.connectors.begin(), device.connectors.end(),
                                      std::mem_fn(&Connector::usable));
        CHECK(lit->modes.front() == full_hd_mode);
    }
    CHECK(board_info("virtual").connectors[0].keeps_picture);
    CHECK(board_info("am62").planes[0].max_upscale == 1);
    CHECK(board_info("am62").planes[1].max_upscale == 16);
    CHECK_FALSE(board_info("imx8mp").planes.at(0).can_position);
    CHECK_THROWS_WITH_AS(std::ignore = board_file("rk3567"),
                         "there is no panel profile 'rk3567'; did you mean 'rk3568'?", BadInput);
}

TEST_CASE("small panels run at 60 Hz, in their own format, and say what they can show") {
    const DeviceInfo spi = board_info("spi");
    CHECK(spi.connectors[0].modes == std::vector<Mode>{{{320, 240}, 60'000}});
    CHECK(spi.connectors[0].keeps_picture);
    CHECK(spi.connectors[0].levels == rgb565_levels);
    CHECK(spi.planes[0].opaque_format() == DRM_FORMAT_RGB565);
    CHECK_FALSE(spi.uploads_on_flip);

    const DeviceInfo paper = board_info("epaper");
    CHECK(paper.connectors[0].levels == grey_levels(2));
    CHECK(paper.planes[0].opaque_format() == DRM_FORMAT_XRGB8888);
    CHECK(paper.uploads_on_flip);

    CHECK(board_info("imx8mp").planes[0].opaque_format() == DRM_FORMAT_XRGB8888);
}

TEST_CASE("the e-paper panel shows black and white") {
    const auto panel = open_panel(board_file("epaper"), {});
    const Mode mode = panel->probe().connectors[0].modes[0];
    const std::shared_ptr<Buffer> buffer = panel->allocate({mode.size});
    const std::array<uint32_t, 4> colours{0x7f7f7f, 0x808080, 0x00ff00, 0xff00ff};
    std::memcpy(buffer->bytes().data(), colours.data(), sizeof colours);
    const Rect all = whole(mode.size);
    REQUIRE_FALSE(panel->commit({0, mode, true, {{0, buffer, {all, all}, all}}}));

    std::vector<uint32_t> shown = panel->read_pixels(0).value().pixels;
    shown.resize(colours.size());
    CHECK(shown == std::vector<uint32_t>{0xff000000, 0xffffffff, 0xffffffff, 0xff000000});
}

TEST_CASE("an Amlogic board offers its AV socket only while HDMI is unplugged") {
    const TempDir temp_dir;
    const std::string unplugged =
        edited_board("amlogic", "name: HDMI-A-1", "name: HDMI-A-1\n    status: disconnected");
    const auto panel = open_panel(temp_dir.write("p.yaml", unplugged), {});
    CHECK(panel->probe().connectors[0].usable());
    CHECK(panel->probe().planes[0].connectors == std::vector<uint32_t>{0});

    temp_dir.write("p.yaml", read_file(board_file("amlogic"), 1));
    CHECK_FALSE(panel->probe().connectors[0].usable());
    CHECK(panel->probe().planes[0].connectors == std::vector<uint32_t>{1});
}

TEST_CASE("Allwinner's planes take pixels that are not premultiplied") {
    const Plane plane = board_info("allwinner").planes[1];
    CHECK(plane.coverage_alpha);
    CHECK_FALSE(plane.premultiplied_alpha);
}

TEST_CASE("a profile refuses what a client wrongly expects of its driver") {
    const TempDir temp_dir;
    const auto panel = open_panel(
        temp_dir.write("p.yaml", edited_board("allwinner", "driver: sun4i-drm", "driver: other")),
        {});
    CHECK(panel->probe().planes[0].premultiplied_alpha);
    const Rect all = whole(full_hd_mode.size);
    const PlaneState blended{0,
                             panel->allocate({full_hd_mode.size, DRM_FORMAT_ARGB8888}),
                             {all, all, Rotation::none, Blend::premultiplied}};
    CHECK(panel->test({0, full_hd_mode, true, {blended}}).value().reason ==
          "plane 0 cannot blend so");
}

TEST_CASE("a plane's least size comes from its driver's habits and from the card") {
    CHECK(board_info("rk3568").planes[0].min_size == Extent{4, 4});
    CHECK(board_info("am62").planes[0].min_size == Extent{8, 8});
    CHECK(board_info("intel").planes[0].min_size == Extent{10, 8});
    CHECK(board_info("rpi4").planes[0].min_size == Extent{1, 1});
    for (const std::string driver : {"driver: amdgpu", "driver: unheard-of"}) {
        CHECK(info_of_text(edited_board("intel", "driver: i915", driver)).planes[0].min_size ==
              Extent{24, 12});
    }
}

TEST_CASE("an RK3588's cluster windows scale by 4 and make no quarter turn") {
    const DeviceInfo device = board_info("rk3588");
    CHECK(device.planes.front().max_upscale == 4);
    CHECK(device.planes.front().max_downscale == 4);
    CHECK(device.planes.front().rotations == std::vector{Rotation::none});
    CHECK(device.planes.back().max_upscale == 8);
}

TEST_CASE("a Pi 4 has the bandwidth for six full planes at 1080p, and one at 4K") {
    const DeviceInfo device = board_info("rpi4");
    CHECK(device.area_budget(full_hd_mode).value() / full_hd_mode.size.area() == 6);
    CHECK(device.area_budget({{3840, 2160}, 60'000}).value() / Extent{3840, 2160}.area() == 1);
    CHECK_FALSE(board_info("rpi5").area_budget(full_hd_mode));
}

TEST_CASE("a panel's scanout memory runs out, and comes back when a buffer is dropped") {
    const TempDir temp_dir;
    const auto panel = open_panel(
        temp_dir.write("p.yaml", read_file(board_file("rpi4"), 1) + "scanout_memory_mib: 12"), {});
    std::shared_ptr<Buffer> first = panel->allocate({full_hd_mode.size});
    CHECK_THROWS_AS(std::ignore = panel->allocate({full_hd_mode.size}), std::system_error);
    first.reset();
    CHECK(panel->allocate({full_hd_mode.size}) != nullptr);
}

TEST_CASE("each board's written profile loads, and describes the same device") {
    int boards = 0;
    for (const auto& entry : std::filesystem::directory_iterator(source_dir() / "configs/panels")) {
        CAPTURE(entry.path().string());
        const VirtualHardware board(load_profile(entry.path()), "");
        if (board.card_model() != nullptr) {
            DeviceInfo copy = info_of_text(write_profile(*board.card_model()));
            copy.name = board.reported().name;
            CHECK(copy == board.reported());
            ++boards;
        }
    }
    CHECK(boards == 11);
}

TEST_CASE("a mode may be written as a size and a rate") {
    for (const char* name : {"virtual", "rpi4", "imx8mp", "spi"}) {
        CAPTURE(name);
        const Connector connector =
            info_of_text(shipped_profile(name, "152x86@59.94")).connectors[0];
        CHECK(connector.modes == std::vector<Mode>{{{152, 86}, 59'940}});
        CHECK(connector.has_preferred_mode);
    }
}

TEST_CASE("mistakes in a card's profile are named") {
    const auto says = [](const std::string& from, const std::string& to, const char* message) {
        CAPTURE(to);
        CHECK(contains(problem_of_text(edited_board("rpi4", from, to)), message));
    };
    says("version: 2", "", "a profile that names a driver needs 'version: 2'");
    says("version: 2", "version: 3", "1 to 2");
    says("crtcs: [0]", "crtcs: [2]", "there is no CRTC 2");
    says("name: HDMI-A-2", "name: hdmi-a-1", "another connector is also called 'hdmi-a-1'");
    says("[XR24,", "[xrgb8888,", "a format's fourcc, such as XR24");
    says("0x0700000000000004", "afbc", "'afbc' is not a modifier");
    says("count: 16", "count: 256", "at most 16 connectors and 256 planes");
}

TEST_CASE("the version 1 profiles of the first release mean what they did") {
    const std::vector<uint64_t> linear{DRM_FORMAT_MOD_LINEAR};
    const Plane pi_overlay{
        .connectors = {0, 1},
        .formats = {{DRM_FORMAT_XRGB8888, linear},
                    {DRM_FORMAT_ARGB8888, linear},
                    {DRM_FORMAT_RGB565, linear}},
        .rotations = {Rotation::none, Rotation::half},
        .can_position = true,
        .can_crop = true,
        .premultiplied_alpha = true,
        .coverage_alpha = true,
        .plane_alpha = true,
        .max_upscale = 16,
        .max_downscale = 16,
    };
    const DeviceInfo pi = released_info("rpi4");
    CHECK(pi.planes.size() == 18);
    CHECK(pi.planes.back() == pi_overlay);
    CHECK(pi.planes[1].connectors == std::vector<uint32_t>{1});
    CHECK(pi.connectors[0].modes ==
          std::vector<Mode>{full_hd_mode, {{3840, 2160}, 30'000}, {{1280, 720}, 60'000}});
    CHECK_FALSE(pi.connectors[1].connected);
    CHECK(pi.max_buffer_size == Extent{7680, 7680});

    CHECK(released_info("rk3568").planes.at(3).min_size == Extent{4, 4});
    CHECK(released_info("am62").planes.at(1).max_downscale == 2);
    CHECK_FALSE(released_info("imx8mp").planes.at(0).can_position);
    CHECK(released_info("spi").planes.at(0).opaque_format() == DRM_FORMAT_RGB565);
    CHECK(released_info("spi").connectors.at(0).keeps_picture);
    CHECK(released_info("dual").connectors.at(1).modes.front().refresh_mhz == 30'000);
    CHECK_FALSE(released_info("mesa").display_swapchain);
    CHECK(released_info("multi-device").connectors.at(0).present_rectangles.size() == 2);
    CHECK(released_info("virtual").planes.at(3).rotations.size() == 4);
}

TEST_CASE("each released name still offers the modes that it did") {
    for (const auto& entry :
         std::filesystem::directory_iterator(source_dir() / "tests/display/released_panels")) {
        const std::string name = entry.path().stem();
        CAPTURE(name);
        const DeviceInfo then = released_info(name);
        const DeviceInfo now = board_info(name);
        REQUIRE(now.connectors.size() == then.connectors.size());
        for (size_t i = 0; i < now.connectors.size(); ++i) {
            CHECK(now.connectors[i].name == then.connectors[i].name);
            for (const Mode& mode : then.connectors[i].modes) {
                CHECK(now.connectors[i].offers(mode) == then.connectors[i].offers(mode));
            }
        }
    }
}

TEST_CASE("a version 1 screen without a preferred mode gets a smooth one") {
    const DeviceInfo device = info_of_text(
        "connectors: [{ name: A-1, edid: false, modes: [4096x2160@24, 1920x1080@60] }]\n"
        "planes: [{}]");
    CHECK(device.connectors[0].modes.front() == full_hd_mode);
}

}  // namespace
}  // namespace vitrine::test
