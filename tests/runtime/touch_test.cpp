#include <fmt/core.h>

#include <random>

#include "tests/support/kiosk_fixture.h"
#include "tests/support/pixels.h"

namespace vitrine::test {
namespace {

using Input = ui::InputEvent::Type;

const std::string counter =
    "{ type: button, background: red, pressed: lime, radius: 0, "
    "on_press: { set: { n: '{{ vars.n + 1 }}' } }, rect: ";

std::string with_widgets(const std::string& widgets, const std::string& more = "") {
    return "canvas: 320x180\nvariables: { n: 0, a: '', b: '' }\n" + more +
           "\nlayers: [{ background: navy, widgets: [" + widgets + "] }]";
}

// Where the button is comes from the screen's pixels alone.
TEST_CASE("a touch lands on what is under it, at every rotation and on a scaled layer") {
    std::mt19937 random(5);  // NOLINT(cert-msc51-cpp): the same points at each run
    for (const int degrees : {0, 90, 180, 270}) {
        for (const char* board : {"virtual", "imx8mp"}) {
            CAPTURE(degrees);
            KioskFixture kiosk(
                fmt::format("canvas: 400x400\nvariables: {{ n: 0 }}\ndisplay: {{ rotate: {} }}\n"
                            "layers: [{{ size: 300x200, src: [100, 40, 150, 120], dst: [20, "
                            "60, 360, 200], widgets: [{}[120, 50, 50, 60] }}] }}]",
                            degrees, counter),
                board);
            const Rect button = where(kiosk.fixture.read_pixels(), red).bounds();
            REQUIRE(button.extent().area() > 1000);
            const Rect near{button.x - 3, button.y - 3, button.width + 6, button.height + 6};

            std::vector<Point> points{
                button.origin(),          {button.right() - 1, button.bottom() - 1},
                {near.x - 1, button.y},   {button.x, near.y - 1},
                {near.right(), button.y}, {button.x, near.bottom()}};
            while (points.size() < 12) {
                points.push_back(
                    {static_cast<int>(random() % 320), static_cast<int>(random() % 180)});
            }
            int hits = 0;
            for (const Point point : points) {
                const Rect pixel{point.x, point.y, 1, 1};
                if (button.contains(pixel) || !near.contains(pixel)) {
                    hits += button.contains(pixel) ? 1 : 0;
                    kiosk.tap(point);
                    CHECK(kiosk.value("n") == std::to_string(hits));
                }
            }
        }
    }
}

TEST_CASE("a press dirties only its button, and an idle kiosk asks for no wake-up") {
    KioskFixture kiosk(
        with_widgets(counter + "[10, 10, 60, 40] }, " + counter + "[100, 10, 60, 40] }"));
    CHECK(kiosk.due == never);
    const runtime::Stats before = kiosk.fixture.output_manager->stats();
    kiosk.press({30, 30});
    CHECK(where(kiosk.fixture.read_pixels(), green) == Region(Rect{10, 10, 60, 40}));
    CHECK(kiosk.fixture.output_manager->stats().frames == before.frames + 1);
    CHECK(kiosk.fixture.output_manager->stats().pixels_presented == before.pixels_presented + 2400);

    kiosk.release();
    CHECK(kiosk.due == kiosk.fixture.now + 60s);
    kiosk.pass(60s);
    CHECK(kiosk.due == never);
}

TEST_CASE("a press that slides off, is cancelled, is disabled or is covered does nothing") {
    KioskFixture kiosk(
        "canvas: 320x180\nvariables: { n: 0 }\nlayers:\n- widgets: [" + counter +
        "[0, 0, 99, 99] }, " + counter + "[100, 0, 99, 99], enabled: vars.n > 0 }, " + counter +
        "[200, 0, 99, 99] }]\n" + "- { dst: [200, 0, 120, 50], background: '#00000080' }");
    kiosk.press({50, 50});
    kiosk.move_to({50, 150});
    CHECK(kiosk.colour_at({50, 50}) == red);
    kiosk.release();
    kiosk.press({50, 50});
    kiosk.send({.type = Input::cancel});
    kiosk.tap({150, 50});
    kiosk.tap({250, 25});
    CHECK(kiosk.value("n") == "(unset)");

    kiosk.tap({250, 75});
    kiosk.tap({150, 50});
    CHECK(kiosk.value("n") == "2");
}

const std::string three_pages = R"(canvas: 320x180
variables: { a: '', alarm: false }
kiosk: { idle: 30s, keys: { F1: { set: { alarm: true } } } }
pages:
  - { name: one, layers: [{ background: red, widgets: [{ type: button, rect: [0, 0, 99, 99], on_press: { go: two } }] }] }
  - name: two
    layers:
      - background: lime
        widgets:
          - { type: button, rect: [0, 0, 99, 99], on_press: { go: three } }
          - { type: button, rect: [100, 0, 99, 99], on_press: back }
          - { type: input, rect: [0, 100, 200, 70], variable: a }
  - { name: three, layers: [{ background: blue, widgets: [{ type: button, rect: [100, 0, 99, 99], on_press: back }] }] }
  - { name: alarm, priority: 1, when: { if: vars.alarm }, layers: [background: black] }
)";

TEST_CASE("pages wait for a visitor, and forget them after the idle time") {
    KioskFixture kiosk(three_pages);
    const auto page = [&] { return kiosk.colour_at({310, 170}); };
    kiosk.pass(15s);
    CHECK(page() == red);
    kiosk.tap({50, 50});
    const Bitmap blank = kiosk.fixture.read_pixels();
    kiosk.type("secret");
    CHECK(largest_difference(kiosk.fixture.read_pixels(), blank) > 0);
    kiosk.tap({50, 50});
    CHECK(page() == blue);
    kiosk.tap({150, 50});
    CHECK(page() == green);
    CHECK(kiosk.value("a") == "secret");

    kiosk.pass(29s);
    CHECK(page() == green);
    SUBCASE("as time passes") {
        kiosk.pass(1s);
    }
    SUBCASE("as the clock is set back") {
        kiosk.pass(-1h);
    }
    CHECK(page() == red);
    kiosk.tap({50, 50});
    CHECK(largest_difference(kiosk.fixture.read_pixels(), blank) == 0);
}

TEST_CASE("a page with a priority interrupts a visitor") {
    constexpr int key_f1 = 59;
    KioskFixture kiosk(three_pages);
    kiosk.tap({50, 50});
    kiosk.send({.type = Input::key, .key = key_f1});
    CHECK(kiosk.colour_at({310, 170}) == black);
}

TEST_CASE("a transition follows a touch, and the page that leaves takes no more") {
    KioskFixture kiosk(three_pages + "transition: { type: wipe, duration: 2s, easing: linear }");
    kiosk.tap({50, 50});
    kiosk.pass(1s);
    CHECK(kiosk.colour_at({140, 175}) == red);
    CHECK(kiosk.colour_at({180, 175}) == green);
    const ui::PageChoice choice = kiosk.fixture.inputs.session->page;
    kiosk.tap({50, 50});
    CHECK(kiosk.fixture.inputs.session->page == choice);
}

TEST_CASE("keys on the screen and off it type into the input that has the focus") {
    KioskFixture kiosk(with_widgets(
        "{ type: input, rect: [0, 0, 150, 60], variable: a, max_length: 4 },"
        "{ type: input, rect: [160, 0, 150, 60], variable: b, digits: true, on_submit: { set: { n: "
        "7 } } },"
        "{ type: keyboard, rect: [0, 90, 320, 90], rows: ['é Shift', 'backspace enter'], gap: 0 "
        "}"));
    for (const Point key : {Point{240, 110}, {80, 110}, {80, 110}, {80, 110}, {80, 160}}) {
        kiosk.tap(key);
    }
    kiosk.type("\x1bxyz");
    CHECK(kiosk.value("a") == "Ééxy");
    kiosk.tap({240, 160});
    kiosk.type("1a2\b3\n");
    CHECK(kiosk.value("b") == "13");
    CHECK(kiosk.value("n") == "7");
    kiosk.tap({20, 20});
    kiosk.type("\b");
    CHECK(kiosk.value("a") == "Ééx");
}

TEST_CASE("a scan is told from typing by its speed, and leaves the input as it was") {
    KioskFixture kiosk(with_widgets("{ type: input, variable: a }",
                                    "kiosk: { on_scan: { set: { b: '{{ code }}' } } }"));
    kiosk.type("slow\n");
    CHECK(kiosk.value("b") == "(unset)");
    kiosk.pass(1s);
    kiosk.type("{{ now }}\n", 8ms);
    CHECK(kiosk.value("a") == "slow");
    CHECK(kiosk.value("b") == "{{ now }}");
}

TEST_CASE("a toggle drives `when`") {
    KioskFixture kiosk(
        with_widgets("{ type: toggle, rect: [0, 0, 200, 60], variable: a },"
                     "{ type: box, rect: [0, 100, 9, 9], color: red, when: { if: vars.a } }"));
    for (const bool on : {true, false}) {
        kiosk.tap({20, 30});
        CHECK((kiosk.colour_at({4, 104}) == red) == on);
    }
}

TEST_CASE("a list is dragged, flicked and wheeled within its ends, and a drag chooses nothing") {
    std::string rows = "id\n";
    for (int row = 0; row < 50; ++row) {
        rows += fmt::format("row{}\n", row);
    }
    KioskFixture kiosk(
        with_widgets(
            "{ type: list, rect: [0, 20, 200, 140], source: rows, text: '{{ id }}', size: 14, "
            "row_height: 40, gap: 0, background: red, on_press: { set: { a: '{{ id }}' } } }",
            "sources: { rows: { file: rows.csv } }"),
        "virtual", {{"rows.csv", rows}});
    const auto top_row = [&] {
        kiosk.tap({100, 25});
        return kiosk.value("a");
    };
    const auto drag = [&](int from, int to, Duration pause) {
        kiosk.press({100, from});
        for (int step = 1; step <= 5; ++step) {
            kiosk.move_to({100, from + (to - from) * step / 5});
        }
        kiosk.release(pause);
    };
    drag(150, 0, 1s);
    CHECK(kiosk.value("a") == "(unset)");
    CHECK(where(kiosk.fixture.read_pixels(), red).bounds().y == 20);
    CHECK(where(kiosk.fixture.read_pixels(), red).bounds().bottom() == 160);
    CHECK(top_row() == "row3");

    drag(150, 50, 10ms);
    kiosk.pass(3s);
    CHECK(top_row() == "row14");
    kiosk.send({.type = Input::wheel, .y = 1000});
    CHECK(top_row() == "row46");
    kiosk.send({.type = Input::wheel, .y = -1000});
    CHECK(top_row() == "row0");
}

TEST_CASE("a mouse has an arrow until the kiosk is idle") {
    KioskFixture kiosk(with_widgets(counter + "[200, 100, 60, 40] }"));
    const Bitmap plain = kiosk.fixture.read_pixels();
    kiosk.send({.type = Input::move, .x = 50, .y = 20});
    CHECK(Rect{210, 110, 24, 32}.contains(where(kiosk.fixture.read_pixels(), 0xffffffff).bounds()));
    CHECK(!where(kiosk.fixture.read_pixels(), 0xffffffff).empty());
    kiosk.send({.type = Input::press});
    kiosk.release();
    CHECK(kiosk.value("n") == "1");
    kiosk.pass(60s);
    CHECK(largest_difference(kiosk.fixture.read_pixels(), plain) == 0);
}

TEST_CASE("a touch wakes a dark screen without pressing what it could not show") {
    KioskFixture kiosk(with_widgets(
        counter + "[0, 0, 320, 180] }",
        "timezone: UTC\ndisplay: { power: { time: '20:00-21:00' } }\nkiosk: { on_touch: wake }"));
    CHECK(kiosk.colour_at({9, 9}) == black);
    kiosk.tap({9, 9});
    CHECK(kiosk.colour_at({9, 9}) == red);
    CHECK(kiosk.value("n") == "(unset)");
    kiosk.pass(60s);
    CHECK(kiosk.colour_at({9, 9}) == black);
}

TEST_CASE("the overlay flashes what changed, and then falls silent") {
    KioskFixture kiosk(with_widgets(counter + "[250, 130, 60, 40] }", "diagnostics: true"));
    kiosk.pass(1s);
    kiosk.pass(1s);
    CHECK(kiosk.due == never);
    const Bitmap before = kiosk.fixture.read_pixels();
    CHECK(where(before, red).area() == 2400);
    CHECK(largest_difference(cropped(before, {20, 20, 60, 20}), filled({60, 20}, 0xff000080)) >
          100);

    kiosk.press({280, 150});
    CHECK(where(kiosk.fixture.read_pixels(), green).empty());
    kiosk.pass(1s);
    CHECK(where(kiosk.fixture.read_pixels(), green).area() == 2400);
}

}  // namespace
}  // namespace vitrine::test
