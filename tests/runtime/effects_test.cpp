// Overscan, pixel shift, brightness and dithering, by the pixels of a virtual panel.

#include <fmt/core.h>

#include <set>

#include "runtime/effects/pixel_shift.h"
#include "tests/support/kiosk_fixture.h"
#include "ui/loader/load_layout.h"

namespace vitrine::test {
namespace {

constexpr Extent small_screen{160, 80};
constexpr uint32_t pure_white = 0xffffffff;

const std::string still_layers = R"(
layers:
  - { widgets: [{ type: box, gradient: { colors: [navy, orange], angle: 100 } }] }
  - { dst: [0, 0, 90, 30], widgets: [{ type: text, text: Gate, size: 22 }] }
  - { dst: [120, 50, 40, 30], background: "#00ff0080" }
)";

const std::string moving_layers = still_layers + R"(
  - { dst: [20, 34, 140, 26], widgets: [{ type: clock, format: "%M:%S", size: 20 }] }
  - { dst: [0, 62, 160, 18], widgets: [{ type: ticker, text: Mind the gap, size: 14, speed: 7 }] }
)";

const std::string free_planes =
    "[{ count: 4, position: true, crop: true, premultiplied_alpha: true }]";
const std::string fixed_primary =
    "[{}, { count: 2, position: true, crop: true, premultiplied_alpha: true }]";

std::string small_panel(const std::string& planes, const std::string& more = "") {
    return fmt::format("connectors: [{{ name: A-1, modes: [160x80@2000], {} }}]\nplanes: {}", more,
                       planes);
}

std::string small_sign(const std::string& display, const std::string& layers) {
    return fmt::format("canvas: 160x80\ntimezone: UTC\ndisplay: {{ {} }}\n{}", display, layers);
}

void reload_with(OutputFixture& fixture, const std::string& layout) {
    fixture.output_manager->set_layout(
        ui::load_layout(fixture.temp_dir.write("sign.yaml", layout)));
    fixture.step();
}

Bitmap moved_by(const Bitmap& picture, Point offset) {
    Bitmap result = filled(picture.size, black);
    const Rect all = whole(picture.size);
    const Rect kept = intersect(translate(all, offset.x, offset.y), all);
    for (int y = kept.y; y < kept.bottom(); ++y) {
        std::copy_n(picture.row(y - offset.y) + kept.x - offset.x, kept.width,
                    result.row(y) + kept.x);
    }
    return result;
}

Bitmap dimmed_to(Bitmap picture, double level) {
    for (uint32_t& pixel : picture.pixels) {
        const auto channel = [&](int shift) {
            return static_cast<uint32_t>(std::lround((pixel >> shift & 0xff) * level)) << shift;
        };
        pixel = black | channel(16) | channel(8) | channel(0);
    }
    return picture;
}

double mean_green(const Bitmap& picture) {
    double sum = 0;
    for (const uint32_t pixel : picture.pixels) {
        sum += pixel >> 8 & 0xff;
    }
    return sum / static_cast<double>(picture.pixels.size());
}

TEST_CASE("overscan leaves a black margin, and a reload changes it") {
    const std::string lime = "layers: [{ background: lime }]";
    OutputFixture fixture(small_sign("overscan: 5%", lime), small_panel(free_planes));
    const Bitmap dark = filled(small_screen, black);
    CHECK(largest_difference(fixture.read_pixels(), with(dark, {8, 4, 144, 72}, green)) == 0);

    reload_with(fixture, small_sign("overscan: 10", lime));
    CHECK(largest_difference(fixture.read_pixels(), with(dark, {20, 10, 120, 60}, green)) == 0);
    reload_with(fixture, small_sign("", lime));
    CHECK(where(fixture.read_pixels(), green) == whole(small_screen));
}

TEST_CASE("pixel shift creeps over its whole square, and never leaves it") {
    for (const int most : {1, 3, 8}) {
        std::set<std::pair<int, int>> places;
        Point last = runtime::pixel_shift_at(morning, most);
        int longest_step = 0;
        for (int minute = 1; minute <= 4 * most * (4 * most + 1); ++minute) {
            const Point place = runtime::pixel_shift_at(morning + minute * 1min, most);
            longest_step =
                std::max({longest_step, std::abs(place.x - last.x), std::abs(place.y - last.y)});
            places.emplace(place.x, place.y);
            last = place;
        }
        CHECK(longest_step == 1);
        CHECK(std::ssize(places) == (2 * most + 1) * (2 * most + 1));
        CHECK(*places.begin() == std::pair(-most, -most));
        CHECK(*places.rbegin() == std::pair(most, most));
    }
}

TEST_CASE("pixel shift gives the same picture on any planes, and paints nothing on free ones") {
    const std::string one_free_plane = "[{ position: true, crop: true }]";
    for (const std::string& planes :
         {free_planes, one_free_plane, fixed_primary, std::string("[{}]")}) {
        CAPTURE(planes);
        OutputFixture fixture(small_sign("pixel_shift: 2", still_layers), small_panel(planes));
        const Bitmap at_rest = fixture.expected();
        for (int minute = 0; minute < 9; ++minute) {
            CHECK(fixture.due == period_start(fixture.now, 1min) + 1min);
            fixture.now = fixture.due;
            fixture.step();
            CHECK(largest_difference(fixture.read_pixels(),
                                     moved_by(at_rest, runtime::pixel_shift_at(fixture.now, 2))) <=
                  2);
        }
        const runtime::Stats& stats = fixture.output_manager->stats();
        CHECK(stats.frames == 9);
        CHECK(stats.recoveries == 0);

        // Vulkan presents another image for each move, and paints each image once.
        if (planes == free_planes || planes == one_free_plane) {
            const int64_t painted = stats.pixels_painted;
            CHECK((painted == 0 || !cpu_is_under_test()));
            fixture.pass(1min);
            CHECK(stats.pixels_painted == painted);
        }
        reload_with(fixture, small_sign("", still_layers));
        CHECK(largest_difference(fixture.read_pixels(), at_rest) <= 2);
        CHECK(fixture.due == never);
    }
}

TEST_CASE("a touch follows overscan and pixel shift, at every rotation") {
    for (const int degrees : {0, 90, 180, 270}) {
        CAPTURE(degrees);
        KioskFixture kiosk(fmt::format(
            "canvas: 200x200\nvariables: {{ n: 0 }}\n"
            "display: {{ rotate: {}, overscan: 10%, pixel_shift: 12 }}\n"
            "layers: [{{ widgets: [{{ type: button, background: red, radius: 0, rect: [30, 50, 60, "
            "80], on_press: {{ set: {{ n: '{{{{ vars.n + 1 }}}}' }} }} }}] }}]",
            degrees));
        const Point offset = runtime::pixel_shift_at(kiosk.fixture.now, 12);
        REQUIRE((std::abs(offset.x) > 2 && std::abs(offset.y) > 2 && offset.x != offset.y));

        const Rect button = where(kiosk.fixture.read_pixels(), red).bounds();
        kiosk.tap(button.origin());
        kiosk.tap({button.right() - 1, button.bottom() - 1});
        CHECK(kiosk.value("n") == "2");
        kiosk.tap({button.x - 2, button.y});
        kiosk.tap({button.x, button.y - 2});
        kiosk.tap({button.right() + 1, button.y});
        kiosk.tap({button.x, button.bottom() + 1});
        CHECK(kiosk.value("n") == "2");
    }
}

TEST_CASE("brightness follows its schedule, and a reload") {
    using Method = runtime::BrightnessControl::Method;
    const std::string rules =
        "brightness: [{ time: '09:42-10:00', level: 0.4 }, { time: '09:00-11:00', level: 75% }]";
    for (const std::string& profile : {small_panel(free_planes), small_panel("[{}]")}) {
        OutputFixture fixture(small_sign(rules, still_layers), profile);
        const Bitmap full = fixture.expected();
        const auto& state = fixture.output_manager->outputs()[0].devices().brightness().state();
        for (const double level : {0.75, 0.4, 0.75, 1.0}) {
            CAPTURE(level);
            CHECK(largest_difference(fixture.read_pixels(), dimmed_to(full, level)) <= 2);
            CHECK(state.value().level == level);
            CHECK(state.value().method == Method::painting);
            fixture.now = fixture.due;
            fixture.step();
        }
        reload_with(fixture, small_sign("brightness: 0.2", still_layers));
        CHECK(largest_difference(fixture.read_pixels(), dimmed_to(full, 0.2)) <= 2);
        CHECK(fixture.due == never);

        reload_with(fixture, small_sign("", still_layers));
        CHECK(largest_difference(fixture.read_pixels(), full) <= 2);
        CHECK(!state);
    }
}

TEST_CASE("a panel gets its connector's backlight, or else the only one of the best type") {
    const TempDir sysfs;
    const auto add = [&](const std::string& name, const char* parent, const char* type, int most) {
        const std::string folder = "class/backlight/" + name;
        std::filesystem::create_directories(sysfs / folder);
        std::filesystem::create_directories(sysfs / parent);
        std::filesystem::create_directory_symlink(sysfs / parent, sysfs / folder / "device");
        sysfs.write(folder + "/type", type);
        sysfs.write(folder + "/max_brightness", std::to_string(most));
    };
    const auto found = [&](const char* connector) {
        return runtime::find_backlight(sysfs / "", "card1", connector).value_or("").filename();
    };
    add("switch", "gpio", "raw", 1);
    add("intel", "card1-eDP-1", "raw", 900);
    CHECK(found("eDP-1") == "intel");
    CHECK(found("DSI-1") == "");
    add("pwm", "pwm0", "raw", 255);
    CHECK(found("DSI-1") == "pwm");
    CHECK(found("HDMI-A-1") == "");
    add("other", "pwm1", "raw", 255);
    CHECK(found("DSI-1") == "");
    add("acpi", "pci", "firmware", 15);
    CHECK(found("LVDS-1") == "acpi");
}

TEST_CASE("dithering keeps the tone of a flat colour, and keeps black and white clean") {
    const auto shown = [](const std::string& levels, const char* display, const char* colour) {
        return OutputFixture(
                   small_sign(display, fmt::format("layers: [{{ background: '{}' }}]", colour)),
                   small_panel("[{}]", "levels: " + levels))
            .read_pixels();
    };
    for (const auto& [levels, tolerance] :
         {std::pair("rgb565", 0.2), {"grey16", 0.3}, {"grey4", 1.0}, {"mono", 3.0}}) {
        CAPTURE(levels);
        const Bitmap grey = shown(levels, "", "#7c7c7c");
        CHECK(std::abs(mean_green(grey) - 0x7c) <= tolerance);
        CHECK(std::set(grey.pixels.begin(), grey.pixels.end()).size() > 1);
        CHECK(where(shown(levels, "", "white"), pure_white) == whole(small_screen));
        CHECK(where(shown(levels, "", "black"), black) == whole(small_screen));
    }
    CHECK(where(shown("mono", "", "#f0f0f0"), pure_white) == whole(small_screen));

    const Bitmap plain = shown("grey4", "dither: off", "#7c7c7c");
    CHECK(where(plain, plain.pixels[0]) == whole(small_screen));
}

TEST_CASE("black text on a one-bit panel has no frayed edges") {
    const OutputFixture fixture(
        small_sign("dither: mono",
                   "layers: [{ background: white, widgets: [{ type: text, text: 'Quiz 48 & Vow', "
                   "size: 21, color: black }] }]"),
        small_panel("[{}]"));
    const Bitmap shown = fixture.read_pixels();
    const Bitmap smooth = fixture.expected();
    int frayed = 0;
    for (size_t index = 0; index < shown.pixels.size(); ++index) {
        const uint32_t tone = smooth.pixels[index] & 0xff;
        const bool inked = shown.pixels[index] == black;
        frayed += (tone < 110 && !inked) || (tone > 200 && inked) ? 1 : 0;
    }
    CHECK(where(shown, black).area() > 200);
    CHECK(frayed == 0);
}

TEST_CASE("dithering after many partial updates is what it would be afresh") {
    for (const char* const levels : {"rgb565", "grey4", "mono"}) {
        CAPTURE(levels);
        const std::string display = "pixel_shift: 3, brightness: 0.9, dither: ";
        OutputFixture fixture(small_sign(display + levels, moving_layers),
                              small_panel(free_planes));
        for (int frame = 0; frame < 12; ++frame) {
            fixture.pass(700ms);
        }
        const Bitmap updated = fixture.read_pixels();
        const runtime::Stats& stats = fixture.output_manager->stats();
        CHECK(stats.pixels_presented < stats.pixels_in_full / 2);

        reload_with(fixture, small_sign(display + "false", moving_layers));
        const int change = largest_difference(updated, fixture.read_pixels());
        CHECK(change > 2);
        CHECK((change <= 10 || levels != std::string("rgb565")));

        reload_with(fixture, small_sign(display + levels, moving_layers));
        CHECK(largest_difference(updated, fixture.read_pixels()) == 0);
    }
}

TEST_CASE("a bad value for a screen is refused with what was expected") {
    const TempDir folder;
    for (const auto& [display, advice] : {
             std::pair("brightness: 40", "such as 0.4 or 40%"),
             {"brightness: [{ time: '19:00-07:00' }]", "level"},
             {"overscan: 0.05", "a percentage up to 25%"},
             {"overscan: 30%", "a percentage up to 25%"},
             {"pixel_shift: 100", "from 0 to 64"},
             {"cec: /dev/ttyS0", "such as /dev/cec0"},
             {"backlight: ../leds/x", "a name from /sys/class/backlight"},
             {"dither: gray16", "grey16"},
         }) {
        std::string message;
        try {
            std::ignore =
                ui::load_layout(folder.write("bad.yaml", small_sign(display, "layers: []")));
        } catch (const BadInput& bad) {
            message = bad.what();
        }
        CAPTURE(message);
        CHECK(contains(message, advice));
    }
}

}  // namespace
}  // namespace vitrine::test
