#include <fmt/core.h>

#include "base/strings.h"
#include "tests/support/allocations.h"
#include "tests/support/data_scene.h"
#include "tests/support/output_fixture.h"
#include "tests/support/pixels.h"

namespace vitrine::test {
namespace {

TEST_CASE("a change to one source or variable redraws only its readers") {
    DataScene sign(R"(
canvas: 300x100
sources: { a: { file: a.json }, b: { file: b.json }, few: { from: b, limit: 1 } }
variables: { v: one, w: two }
layers:
- widgets:
  - { type: text, text: "{{ a.x }}" }
  - { type: text, text: "{{ b.x }}" }
  - { type: text, text: "{{ few.x }} {{ vars.v }}" }
  - { type: text, text: still }
)");
    sign.set_rows("a", R"([{"x": 1}])");
    sign.set_rows("b", R"([{"x": 2}])");
    CHECK(sign.advance() == 4);

    sign.set_rows("a", R"([{"x": 3}])");
    CHECK(sign.advance() == 1);
    sign.set_rows("b", R"([{"x": 4}])");
    CHECK(sign.advance() == 2);
    CHECK(sign.scene.counts().list_builds == 1);
    sign.set_variable("v", "three");
    CHECK(sign.advance() == 1);
    sign.set_variable("w", "four");
    CHECK(sign.advance(1h) == 0);
}

TEST_CASE("height: auto follows the data") {
    DataScene sign(R"(
canvas: 100x100
sources: { s: { file: s.json } }
layers:
- widgets:
  - type: column
    widgets:
    - { type: text, text: "{{ s.x }}", size: 10, line_height: 2, height: auto }
    - { type: box, color: red }
)");
    sign.set_rows("s", R"([{"x": "a"}])");
    sign.advance();
    CHECK(where(sign.picture(), red) == Rect{0, 20, 100, 80});
    sign.set_rows("s", R"([{"x": "a\nb\nc"}])");
    sign.advance();
    CHECK(where(sign.picture(), red) == Rect{0, 60, 100, 40});
}

TEST_CASE("two scenes of one layout share no state") {
    DataScene sign(R"(
canvas: 100x30
variables: { v: first }
layers: [{ widgets: [{ type: ticker, text: "{{ vars.v }}", size: 20 }] }]
)");
    sign.advance();
    const Bitmap alone = sign.picture();

    ui::Scene other(sign.layout, sign.scene.viewport());
    const ui::SessionState session{.values = {{"v", "second"}}};
    other.advance_to(sign.now, {.session = std::make_shared<ui::SessionState>(session)});
    CHECK(sign.advance(100ms) + sign.advance(-100ms) == 0);
    CHECK(largest_difference(sign.picture(), alone) == 0);
}

TEST_CASE("a ticker's step keeps the layer list, and neither draws nor allocates") {
    DataScene sign(R"(
canvas: 400x100
sources: { news: { file: news.json } }
layers:
- name: a layer whose name is too long for a short string
  background: navy
  widgets:
  - { type: text, text: "{{ news.title }}", when: { if: news.count > 0 } }
  - { type: ticker, text: "{{ news.title | join:' + ' }}", rect: [0, 60, 400, 40], size: 20 }
)");
    sign.set_rows("news", R"([{"title": "The first headline"}, {"title": "And the second"}])");
    const size_t at_start = allocation_count();
    sign.advance();
    std::vector<LayerFrame> layers = sign.scene.layer_frames();
    REQUIRE(allocation_count() > at_start);

    const size_t before = allocation_count();
    size_t draws = 0;
    for (int step = 0; step < 100; ++step) {
        draws += sign.advance(sign.scene.next_change() - sign.now);
        sign.scene.layer_frames(layers);
        sign.scene.prepare_ahead();
    }
    const size_t allocations = allocation_count() - before;
    CHECK(allocations == 0);
    CHECK(draws == 0);
    CHECK(sign.scene.counts().list_builds == 1);
    CHECK(layers.back().shape.src.x == 100);
}

// A grid of cards, each 24 pixels wide and 20 high.
constexpr const char* cards = R"(
canvas: 960x500
sources: { s: { file: s.json } }
layers:
- widgets:
  - type: grid
    columns: 40
    widgets:
    - type: box
      for_each: s
      height: 20
      color: "{{ tint }}"
      widgets: [{ type: text, text: "{{ price }}", size: 10 }]
)";

std::string card_rows(int count, int seventh_price) {
    std::string json;
    for (int row = 0; row < count; ++row) {
        json += fmt::format(R"({}{{"tint": "navy", "price": {}}})", row == 0 ? "[" : ",",
                            row == 6 ? seventh_price : 1);
    }
    return json + ']';
}

TEST_CASE("one changed cell redraws one card, among 1,000 as among 10") {
    for (const int count : {10, 1000}) {
        CAPTURE(count);
        DataScene sign(cards);
        sign.set_rows("s", card_rows(count, 1));
        CHECK(sign.advance() == 1 + 2 * count);

        sign.set_rows("s", card_rows(count, 7));
        CHECK(sign.advance() == 2);
        CHECK_FALSE(sign.dirty().empty());
        CHECK(Rect{6 * 24, 0, 8, 20}.contains(sign.dirty().bounds()));
    }
}

TEST_CASE("a row that is added or removed at the end dirties only its own card") {
    DataScene sign(cards);
    sign.set_rows("s", card_rows(10, 1));
    sign.advance();
    for (const int count : {11, 10}) {
        sign.set_rows("s", card_rows(count, 1));
        sign.advance();
        CHECK(sign.dirty() == Rect{240, 0, 24, 20});
    }
}

TEST_CASE("rows that did not change let go of the old table") {
    DataScene sign(cards);
    sign.set_rows("s", card_rows(10, 1));
    sign.advance();
    const std::weak_ptr<const ui::Table> first = sign.inputs.data->begin()->second.table;
    sign.set_rows("s", card_rows(10, 2));
    sign.advance();
    CHECK(first.expired());
}

TEST_CASE("each copy of a button is a control of its own, and acts for its row") {
    DataScene sign(R"(
canvas: 200x50
sources: { s: { file: s.json } }
variables: { chosen: "" }
layers:
- widgets:
  - type: row
    widgets: [{ type: button, for_each: s, on_press: { set: { chosen: "{{ x }}" } } }]
)");
    sign.set_rows("s", R"([{"x": "tea"}, {"x": "soup"}])");
    sign.advance();
    const std::vector<ui::HitArea> controls = sign.scene.hit_areas();
    REQUIRE(controls.size() == 2);
    CHECK(controls[0].id != controls[1].id);

    ui::ActionRunner runner;
    runner.set_layout(sign.layout);
    runner.run(*controls[0].actions, controls[0].row, sign.now, sign.inputs);
    CHECK(runner.session.values.at("chosen") == "soup");

    sign.set_variable(ui::session_key::pressed(controls[0].id), "true");
    CHECK(sign.advance() == 1);
    CHECK(sign.dirty().bounds() == Rect{99, 0, 101, 50});  // with its smoothed edge
    CHECK(sign.scene.hit_areas()[0].id == controls[0].id);
}

TEST_CASE("no warning holds a visitor's input, whatever was made of it") {
    DataScene sign(R"(
canvas: 300x100
sources: { s: { file: s.json }, found: { from: s, where: "(vars.name | upper) < x" } }
variables: { name: "" }
layers:
- widgets:
  - { type: text, text: "{{ (vars.name | upper) + 1 }} {{ vars.name | split:'-' | sum }}" }
  - { type: text, text: "{{ found.count }}" }
  - { type: box, color: "{{ vars.name | upper }}" }
  - { type: box, for_each: "vars.name | split:'-'", as: part, opacity: "{{ part }}" }
  - { type: image, with: { who: "{{ vars.name | upper }}" }, file: "{{ who }}.png" }
)");
    sign.set_rows("s", R"([{"x": 1}])");
    sign.set_variable("name", "zq'xj-zqxj");
    sign.advance();

    std::set<int> lines;
    for (const auto& problems :
         {sign.scene.take_notes(), sign.scene.take_problems(), sign.scene.current_problems()}) {
        for (const Problem& problem : problems) {
            CAPTURE(problem.text());
            CHECK(lowercase(problem.message).find("xj") == std::string::npos);
            lines.insert(problem.location.line);
        }
    }
    CHECK(lines == std::set{3, 7, 9, 10, 11});
}

TEST_CASE("a fault that outlasts a visit is then told in full") {
    DataScene sign(R"(
sources: { s: { file: s.json } }
variables: { name: "" }
layers: [{ widgets: [{ type: box, color: "{{ s.tint }}" }] }]
)");
    sign.set_rows("s", R"([{"tint": "plaid"}])");
    sign.set_variable("name", "Ann");
    sign.advance();
    CHECK(sign.scene.current_problems().at(0).message.find("plaid") == std::string::npos);

    sign.set_variable("name", "");
    sign.advance();
    REQUIRE(sign.scene.current_problems().size() == 1);
    CHECK(sign.scene.current_problems()[0].message.find("plaid") != std::string::npos);
}

}  // namespace
}  // namespace vitrine::test
