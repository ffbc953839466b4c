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
            Booth booth(
                fmt::format("canvas: 400x400\nvariables: {{ n: 0 }}\ndisplay: {{ rotate: {} }}\n"
                            "layers: [{{ size: 300x200, src: [100, 40, 150, 120], dst: [20, "
                            "60, 360, 200], widgets: [{}[120, 50, 50, 60] }}] }}]",
                            degrees, counter),
                board);
            const Rect button = where(booth.rig.look(), red).bounds();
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
                    booth.tap(point);
                    CHECK(booth.value("n") == std::to_string(hits));
                }
            }
        }
    }
}

TEST_CASE("a press dirties only its button, and an idle kiosk asks for no wake-up") {
    Booth booth(with_widgets(counter + "[10, 10, 60, 40] }, " + counter + "[100, 10, 60, 40] }"));
    CHECK(booth.due == never);
    const runtime::Stats before = booth.rig.player->stats();
    booth.press({30, 30});
    CHECK(where(booth.rig.look(), green) == Region(Rect{10, 10, 60, 40}));
    CHECK(booth.rig.player->stats().frames == before.frames + 1);
    CHECK(booth.rig.player->stats().pixels_presented == before.pixels_presented + 2400);

    booth.release();
    CHECK(booth.due == booth.rig.now + 60s);
    booth.pass(60s);
    CHECK(booth.due == never);
}

TEST_CASE("a press that slides off, is cancelled, is disabled or is covered does nothing") {
    Booth booth("canvas: 320x180\nvariables: { n: 0 }\nlayers:\n- widgets: [" + counter +
                "[0, 0, 99, 99] }, " + counter + "[100, 0, 99, 99], enabled: vars.n > 0 }, " +
                counter + "[200, 0, 99, 99] }]\n" +
                "- { dst: [200, 0, 120, 50], background: '#00000080' }");
    booth.press({50, 50});
    booth.move_to({50, 150});
    CHECK(booth.colour_at({50, 50}) == red);
    booth.release();
    booth.press({50, 50});
    booth.send({.type = Input::cancel});
    booth.tap({150, 50});
    booth.tap({250, 25});
    CHECK(booth.value("n") == "(unset)");

    booth.tap({250, 75});
    booth.tap({150, 50});
    CHECK(booth.value("n") == "2");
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
    Booth booth(three_pages);
    const auto page = [&] { return booth.colour_at({310, 170}); };
    booth.pass(15s);
    CHECK(page() == red);
    booth.tap({50, 50});
    const Bitmap blank = booth.rig.look();
    booth.type("secret");
    CHECK(largest_difference(booth.rig.look(), blank) > 0);
    booth.tap({50, 50});
    CHECK(page() == blue);
    booth.tap({150, 50});
    CHECK(page() == green);
    CHECK(booth.value("a") == "secret");

    booth.pass(29s);
    CHECK(page() == green);
    SUBCASE("as time passes") {
        booth.pass(1s);
    }
    SUBCASE("as the clock is set back") {
        booth.pass(-1h);
    }
    CHECK(page() == red);
    booth.tap({50, 50});
    CHECK(largest_difference(booth.rig.look(), blank) == 0);
}

TEST_CASE("a page with a priority interrupts a visitor") {
    constexpr int key_f1 = 59;
    Booth booth(three_pages);
    booth.tap({50, 50});
    booth.send({.type = Input::key, .key = key_f1});
    CHECK(booth.colour_at({310, 170}) == black);
}

TEST_CASE("a transition follows a touch, and the page that leaves takes no more") {
    Booth booth(three_pages + "transition: { type: wipe, duration: 2s, easing: linear }");
    booth.tap({50, 50});
    booth.pass(1s);
    CHECK(booth.colour_at({140, 175}) == red);
    CHECK(booth.colour_at({180, 175}) == green);
    const ui::PageChoice choice = booth.rig.world.visit->page;
    booth.tap({50, 50});
    CHECK(booth.rig.world.visit->page == choice);
}

TEST_CASE("keys on the screen and off it type into the input that has the focus") {
    Booth booth(with_widgets(
        "{ type: input, rect: [0, 0, 150, 60], variable: a, max_length: 4 },"
        "{ type: input, rect: [160, 0, 150, 60], variable: b, digits: true, on_submit: { set: { n: "
        "7 } } },"
        "{ type: keyboard, rect: [0, 90, 320, 90], rows: ['é Shift', 'backspace enter'], gap: 0 "
        "}"));
    for (const Point key : {Point{240, 110}, {80, 110}, {80, 110}, {80, 110}, {80, 160}}) {
        booth.tap(key);
    }
    booth.type("\x1bxyz");
    CHECK(booth.value("a") == "Ééxy");
    booth.tap({240, 160});
    booth.type("1a2\b3\n");
    CHECK(booth.value("b") == "13");
    CHECK(booth.value("n") == "7");
    booth.tap({20, 20});
    booth.type("\b");
    CHECK(booth.value("a") == "Ééx");
}

TEST_CASE("a scan is told from typing by its speed, and leaves the input as it was") {
    Booth booth(with_widgets("{ type: input, variable: a }",
                             "kiosk: { on_scan: { set: { b: '{{ code }}' } } }"));
    booth.type("slow\n");
    CHECK(booth.value("b") == "(unset)");
    booth.pass(1s);
    booth.type("{{ now }}\n", 8ms);
    CHECK(booth.value("a") == "slow");
    CHECK(booth.value("b") == "{{ now }}");
}

TEST_CASE("a toggle drives `when`") {
    Booth booth(
        with_widgets("{ type: toggle, rect: [0, 0, 200, 60], variable: a },"
                     "{ type: box, rect: [0, 100, 9, 9], color: red, when: { if: vars.a } }"));
    for (const bool on : {true, false}) {
        booth.tap({20, 30});
        CHECK((booth.colour_at({4, 104}) == red) == on);
    }
}

TEST_CASE("a list is dragged, flicked and wheeled within its ends, and a drag chooses nothing") {
    std::string rows = "id\n";
    for (int row = 0; row < 50; ++row) {
        rows += fmt::format("row{}\n", row);
    }
    Booth booth(
        with_widgets(
            "{ type: list, rect: [0, 20, 200, 140], source: rows, text: '{{ id }}', size: 14, "
            "row_height: 40, gap: 0, background: red, on_press: { set: { a: '{{ id }}' } } }",
            "sources: { rows: { file: rows.csv } }"),
        "virtual", {{"rows.csv", rows}});
    const auto top_row = [&] {
        booth.tap({100, 25});
        return booth.value("a");
    };
    const auto drag = [&](int from, int to, Duration pause) {
        booth.press({100, from});
        for (int step = 1; step <= 5; ++step) {
            booth.move_to({100, from + (to - from) * step / 5});
        }
        booth.release(pause);
    };
    drag(150, 0, 1s);
    CHECK(booth.value("a") == "(unset)");
    CHECK(where(booth.rig.look(), red).bounds().y == 20);
    CHECK(where(booth.rig.look(), red).bounds().bottom() == 160);
    CHECK(top_row() == "row3");

    drag(150, 50, 10ms);
    booth.pass(3s);
    CHECK(top_row() == "row14");
    booth.send({.type = Input::wheel, .y = 1000});
    CHECK(top_row() == "row46");
    booth.send({.type = Input::wheel, .y = -1000});
    CHECK(top_row() == "row0");
}

TEST_CASE("a mouse has an arrow until the kiosk is idle") {
    Booth booth(with_widgets(counter + "[200, 100, 60, 40] }"));
    const Bitmap plain = booth.rig.look();
    booth.send({.type = Input::move, .x = 50, .y = 20});
    CHECK(Rect{210, 110, 24, 32}.contains(where(booth.rig.look(), 0xffffffff).bounds()));
    CHECK(!where(booth.rig.look(), 0xffffffff).empty());
    booth.send({.type = Input::press});
    booth.release();
    CHECK(booth.value("n") == "1");
    booth.pass(60s);
    CHECK(largest_difference(booth.rig.look(), plain) == 0);
}

TEST_CASE("a touch wakes a dark screen without pressing what it could not show") {
    Booth booth(with_widgets(
        counter + "[0, 0, 320, 180] }",
        "timezone: UTC\ndisplay: { power: { time: '20:00-21:00' } }\nkiosk: { on_touch: wake }"));
    CHECK(booth.colour_at({9, 9}) == black);
    booth.tap({9, 9});
    CHECK(booth.colour_at({9, 9}) == red);
    CHECK(booth.value("n") == "(unset)");
    booth.pass(60s);
    CHECK(booth.colour_at({9, 9}) == black);
}

TEST_CASE("the overlay flashes what changed, and then falls silent") {
    Booth booth(with_widgets(counter + "[250, 130, 60, 40] }", "diagnostics: true"));
    booth.pass(1s);
    booth.pass(1s);
    CHECK(booth.due == never);
    const Bitmap before = booth.rig.look();
    CHECK(where(before, red).area() == 2400);
    CHECK(largest_difference(cropped(before, {20, 20, 60, 20}), filled({60, 20}, 0xff000080)) >
          100);

    booth.press({280, 150});
    CHECK(where(booth.rig.look(), green).empty());
    booth.pass(1s);
    CHECK(where(booth.rig.look(), green).area() == 2400);
}

}  // namespace
}  // namespace vitrine::test
