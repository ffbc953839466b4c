#include "ui/model/layout.h"

#include "tests/support/check.h"
#include "tests/support/files.h"
#include "ui/loader/load_layout.h"
#include "ui/model/widget.h"

namespace vitrine::test {
namespace {

// Each problem, without the file's name.
std::vector<std::string> problems_in(const std::string& text) {
    const TempDir temp_dir;
    const std::string file = temp_dir.write("sign.yaml", text);
    temp_dir.write("logo.png", "");
    std::vector<std::string> messages;
    try {
        std::ignore = ui::load_layout(file);
    } catch (const BadInput& bad) {
        for (const Problem& problem : bad.problems()) {
            messages.push_back(problem.text().substr(file.size() + 1));
        }
    }
    return messages;
}

std::string with_widget(const std::string& widget) {
    return "layers:\n- widgets:\n  - " + widget;
}

// The rectangles of the widgets in one row or column, on a canvas of 1000x400.
std::vector<Rect> arranged(const std::string& container) {
    const TempDir temp_dir;
    const auto layout =
        ui::load_layout(temp_dir.write("sign.yaml", "canvas: 1000x400\n" + with_widget(container)));
    std::vector<Rect> rects;
    for (const auto& child :
         dynamic_cast<const ui::Container&>(*layout->layers[0].widgets[0]->widget).children) {
        rects.push_back(round_edges(child->nominal_box));
    }
    return rects;
}

TEST_CASE("each mistake is named once, with its place and its remedy") {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "1:1: the file is empty"},
        {"version: 2\nhologram: true",
         "1:10: this file is version 2, and this Vitrine reads up to version 1"},
        {"layer: []", "1:1: unknown key 'layer' in a layout; did you mean 'layers'?"},
        {"canvas: 1920*1080\nlayers: []", "1:9: canvas: expected a size such as 1920x1080"},
        {"timezone: Berlin\nlayers: []",
         "1:11: timezone: there is no time zone 'Berlin'; did you mean 'Europe/Berlin'?"},
        {"timezone: UTC+2\nlayers: []", "1:11: timezone: there is no time zone 'UTC+2'"},
        {"locale: xx_YY\nlayers: []", "1:9: locale: the locale 'xx_YY' is not installed"},
        {"display: { rotate: 45 }\nlayers: []", "1:20: rotate: expected 0, 90, 180 or 270"},
        {"displays: [{ tile: [0, 0] }]\nlayers: []", "1:12: tile needs a wall"},
        {"displays: [{ connector: A }, { connector: a }]\nlayers: []",
         "1:30: connector 'a' is used twice"},
        {"layers:\n- background: #102030",
         "2:15: YAML takes an unquoted #102030 for a comment; write \"#102030\""},
        {"layers:\n- opacity: 0,5",
         "2:12: opacity: expected a number from 0 to 1, with a decimal point"},
        {"layers:\n- size: 100x100\n  src: [50, 0, 51, 10]",
         "3:8: src [50, 0, 51, 10] is outside the layer, which is 100x100"},
        {"layers:\n- dst: [0, 0, 10]",
         "2:8: dst: expected [x, y, width, height], found a list of 3"},
        {"layers: [{ name: a }, { name: a }]", "1:31: another layer is already called 'a'"},
        {with_widget("{ type: txet }"), "3:13: 'txet' is not known; did you mean 'text'?"},
        {with_widget("{ tpye: box }"), "3:7: unknown key 'tpye' in a widget; did you mean 'type'?"},
        {with_widget("{ type: text, text: !Sale today }"), "3:25: YAML takes '!Sale' for a tag"},
        {with_widget("{ type: qr, text: '{{ menu.a }}' }"), "3:23: there is no source 'menu'"},
        {with_widget("{ type: qr, text: '{{ 1 | nubmer }}' }"),
         "3:23: text: there is no filter 'nubmer'; did you mean 'number'?"},
        {with_widget("{ type: box, when: { time: 16:00 } }"),
         "3:32: time: expected a span of the day"},
        {with_widget("{ type: text }"), "3:5: a text widget needs 'text'"},
        {with_widget("{ type: text, txt: Hi }"),
         "3:19: unknown key 'txt' in a text widget; did you mean 'text'?"},
        {with_widget("{ type: text, text: Hello, world }"),
         "3:32: unknown key 'world' in a text widget; if it belongs"},
        {with_widget("{ type: box, color: 102030 }"),
         "3:25: color: expected a colour such as \"#102030\""},
        {with_widget("{ type: box, gradient: [red] }"), "3:28: gradient: expected 2 to 16 colours"},
        {with_widget("{ type: box, width: 10 }"),
         "3:5: width, height and grow apply inside a row or a column"},
        {with_widget("{ type: clock, format: '%Q' }"),
         "3:28: format: '%Q' is not a strftime conversion"},
        {with_widget("{ type: image, file: Logo.png }"),
         "3:26: cannot read 'Logo.png': No such file or directory; did you mean 'logo.png'?"},
        {with_widget("{ type: image, file: logo.png }"),
         "3:26: cannot read 'logo.png': the file is empty"},
        {with_widget("{ type: text, text: a, font: ./logo.png }"),
         "3:34: font: cannot read './logo.png': it is not a font"},
    };
    for (const auto& [text, start] : cases) {
        const std::vector<std::string> problems = problems_in(text);
        const std::string expected = start;  // CAPTURE cannot name a structured binding
        CAPTURE(expected);
        CHECK(problems.size() == 1);
        CHECK(problems.at(0).substr(0, start.size()) == start);
    }
}

TEST_CASE("all mistakes are reported at once, in the file's order") {
    const auto problems = problems_in(
        "layers:\n- opacty: 1\n  name: a\n  name: b\n  src: [0, 0, 9999, 1]\n"
        "  widgets: [{ type: image, file: gone.jpg }, { type: box, color: rde }]");
    REQUIRE(problems.size() == 5);
    CHECK(problems.front().starts_with("2:3:"));
    CHECK(problems.back().starts_with("6:66:"));
}

TEST_CASE("values are read in the forms that people type") {
    CHECK(ui::parse_color("#F80") == ui::Color{255, 136, 0, 255});
    CHECK(ui::parse_color("#10203080") == ui::Color{16, 32, 48, 128});
    CHECK(ui::parse_color("RebeccaPurple") == ui::Color{102, 51, 153, 255});
    CHECK(ui::parse_color("rgba(1, 2, 3, 0.2)") == ui::Color{1, 2, 3, 51});
    CHECK(problems_in(
              "canvas: 1920 \u00d7 1080\ntimezone: america/new york\nlocale: de-de\n"
              "display: { mode: 1280X720@59.94Hz, self_refresh: OFF, rotate: -90 }\nx-mine: 1\n" +
              with_widget(
                  "{ type: Text, text: 7, weight: Bold, wrap: No, rect: [1px, 2 %, 3.5, 4] }"))
              .empty());
}

TEST_CASE("rows and columns share out their space") {
    CHECK(arranged("{ type: row, gap: 20, padding: [10, 30], widgets: [{ type: box, width: 100 }, "
                   "{ type: box }, "
                   "{ type: box, grow: 3 }] }") ==
          std::vector<Rect>{{30, 10, 100, 380}, {150, 10, 200, 380}, {370, 10, 600, 380}});
    CHECK(arranged("{ type: row, gap: 100, widgets: [{ type: box, width: 50% }, { type: box, "
                   "width: 50% }] }") == std::vector<Rect>{{0, 0, 450, 400}, {550, 0, 450, 400}});
    CHECK(arranged("{ type: column, justify: center, align: right, widgets: [{ type: box, height: "
                   "25%, width: 10% }] }") == std::vector<Rect>{{900, 150, 100, 100}});
    CHECK(arranged("{ type: column, justify: space-between, widgets: [{ type: box, height: 50 }, { "
                   "type: box, height: 50 }] }") ==
          std::vector<Rect>{{0, 0, 1000, 50}, {0, 350, 1000, 50}});
    CHECK(arranged("{ type: column, widgets: [{ type: text, text: \"a\\nb\", size: 40, "
                   "line_height: 1.5, height: auto }, "
                   "{ type: box }] }") ==
          std::vector<Rect>{{0, 0, 1000, 120}, {0, 120, 1000, 280}});
    CHECK(arranged("{ type: box, rect: [100, 0, 50%, 400], padding: 50, widgets: [{ type: box, "
                   "rect: [50%, 0, 50%, 10] }] }") == std::vector<Rect>{{350, 50, 200, 10}});
}

}  // namespace
}  // namespace vitrine::test
