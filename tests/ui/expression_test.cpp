#include <random>

#include "tests/support/check.h"
#include "tests/support/files.h"
#include "ui/expr/eval_context.h"
#include "ui/expr/selection.h"
#include "ui/formats/number_format.h"
#include "ui/loader/load_layout.h"

namespace vitrine::test {
namespace {

// A layout with sources, whose templates are evaluated without a scene.
class ExpressionFixture {
public:
    explicit ExpressionFixture(const std::string& locale = "C") {
        temp_dir_.write("a.csv", "");
        layout_ = ui::load_layout(temp_dir_.write("sign.yaml", "locale: " + locale + R"(
timezone: Europe/Berlin
variables: { i: 0, lang: de }
sources:
  menu: { url: "http://localhost/menu.csv" }
  d: { url: "http://localhost/d.json" }
  times: { url: "http://localhost/times.csv" }
  cheap: { from: menu, where: stock != 'n/a' and stock > 0, sort: Price (€) }
  sections: { from: menu, group_by: section }
layers: []
)"));
        environment_ = layout_->environment();
        set(0,
            "Section,Item,Price (€),Allergens,Sold out,Stock,No.1\n"
            "Drinks,Tea,2.50,,no,3,a\n"
            "Food,Tart,4.10,\"gluten, coconut\",yes,0,b\n"
            "Drinks,Latte,1.20,milk,Off,n/a,c\n");
        set(1, R"({"wind": {"speed": 7}, "tags": ["x", "y", "z"], "a.b": 1, "gone": null,
                   "words": {"de": "Hallo", "7": "seven"}, "none": [], "ms": 1773481800000,
                   "stops": [{"n": 1, "at": [5, 6]}, {"n": 2, "at": [], "late": true}]})");
    }

    void set(size_t position, const std::string& content) {
        const ui::Source& source = layout_->sources[position];
        ui::ReadContext reading{source.options, {}, environment_.zone, now};
        ui::SourceSnapshot data = *environment_.inputs.data;
        data[source.id] = {
            std::make_shared<const ui::Table>(ui::read_table(*source.format, content, reading))};
        environment_.inputs.data = std::make_shared<const ui::SourceSnapshot>(std::move(data));
    }

    ui::Value value(std::string_view text, const ui::Scope& scope = {}) {
        const ui::Expression expression{.term = ui::parse_expression(text, {})};
        REQUIRE(text.empty());
        ui::EvalContext context(now, environment_, scope);
        ui::Value result = expression.value(context);
        next_change = context.next_change();
        warnings.clear();
        for (const Problem& note : context.take_notes()) {
            warnings += note.message;
        }
        return result;
    }

    void expect(std::initializer_list<std::pair<std::string, std::string>> cases,
                const ui::Scope& scope = {}) {
        for (const auto& one : cases) {
            CAPTURE(one.first);
            CHECK(value(one.first, scope).text == one.second);
            CHECK(warnings == "");
        }
    }

    Time now = *ui::parse_rfc3339("2026-03-14T10:41:07+01:00");
    Time next_change;
    std::string warnings;

private:
    TempDir temp_dir_;
    std::shared_ptr<const ui::Layout> layout_;
    ui::SceneEnvironment environment_;
};

TEST_CASE("expression: paths reach rows, members and items") {
    ExpressionFixture sign;
    sign.expect({
        {"menu", "3"},
        {"menu.count", "3"},
        {"menu.item", "Tea"},
        {"menu[item]", "Tea"},
        {"menu[1].item", "Tart"},
        {"menu[1]['Price (€)']", "4.10"},
        {"menu[9].item", ""},
        {"menu[-1].item", "Latte"},
        {"menu.No.1", "a"},
        {"times.count", "0"},
        {"times.time", ""},
        {"times.stale", "true"},
        {"d.wind.speed", "7"},
        {"d['wind.speed']", "7"},
        {"d.a.b", "1"},
        {"d.gone.deeper", ""},
        {"d.tags", "x, y, z"},
        {"d.tags.0 ~ d.tags[2]", "xz"},
        {"d.tags | length", "3"},
        {"d.tags[vars.i + 1]", "y"},
        {"d.words[vars.lang]", "Hallo"},
        {"d.words[3 + 4]", "seven"},
        {"d.stops[0].at[1]", "6"},
        {"d.stops[0].late", ""},
        {"d.none[0].text", ""},
        {"d.stops.count", "2"},
        {"sections[0].rows[1].item", "Latte"},
    });
    CHECK(sign.value("d.wind.sped").text == "");
    CHECK(contains(sign.warnings, "did you mean 'wind.speed'?"));
}

TEST_CASE("expression: inner names hide outer ones, and the author's hide ours") {
    ExpressionFixture sign;
    const ui::Scope section =
        ui::Scope().with_item(sign.value("sections[0]"), "group", ui::LoopPosition{1, 2});
    const ui::Scope dish = section.with_item(sign.value("rows[1]", section), "", {{2, 2}});
    sign.expect({{"key ~ '/' ~ item ~ '/' ~ group.rows.count", "Drinks/Latte/2"},
                 {"loop.index ~ loop.count ~ loop.last", "22true"},
                 {"row['Price (€)']", "1.20"},
                 {"menu.item", "Tea"}},
                dish);

    const auto text = ui::Value::of_text;
    const ui::Value own = ui::Value::of_object(
        {{"loop", text("north")}, {"menu", text("own")}, {"row", text("G")}, {"item", text("x")}});
    sign.expect({{"loop ~ menu ~ row ~ row.item", "northownGx"}}, dish.with_item(own));
    sign.expect({{"item ~ row.item", "xLatte"}},
                dish.with_names(ui::Value::of_object({{"item", text("x")}})));
    sign.expect({{"name ~ row", "eggegg"}}, dish.with_item(text("egg"), "name"));
}

TEST_CASE("expression: operators and filters") {
    ExpressionFixture().expect({
        {"'a' ~ 1 + 2 ~ 'b'", "a3b"},
        {"-1 % 3", "2"},
        {"'tea' in menu.item", "true"},
        {"'nut' in menu[1].allergens", "false"},
        {"'coconut' in menu[1].allergens", "true"},
        {"2 not in [1, 3]", "true"},
        {"'de' in d.words", "true"},
        {"'fr' in d.words", "false"},
        {"'tea ' == 'Tea'", "true"},
        {"' de' | lookup:d.words", "Hallo"},
        {"[10, '', 9] | sort | join:'<'", "9<10"},
        {"menu | map:{a: item, b: 0 - row['Price (€)']} | sort:b | map:a", "Tart, Tea, Latte"},
        {"'late' in d.stops[0]", "false"},
        {"'late' in d.stops[1]", "true"},
        {"menu.sold_out or menu[2].sold_out or d.none", "false"},
        {"menu[1].sold_out | if:0.4,1", "0.4"},
        {"menu.sold_out | if:'gone'", ""},
        {"menu['Price (€)'] | sum", "7.8"},
        {"menu['Price (€)'] | average", "2.6"},
        {"menu['Price (€)'] | min", "1.20"},
        {"menu.stock | max", "3"},
        {"times.time | sum", "0"},
        {"5 | min:3 | max:4", "4"},
        {"d.stops.at | sum", "11"},
        {"menu.item | join:'/'", "Tea/Tart/Latte"},
        {"d.tags | join:'/'", "x/y/z"},
        {"' a; b;;c' | split:';' | last:2", "b, c"},
        {"menu | where:section == 'drinks' | map:item ~ '!' | join:''", "Tea!Latte!"},
        {"(menu | first:2 | last).item", "Tart"},
        {"'latte' | lookup:menu.item,menu.allergens", "milk"},
        {"'Soup' | lookup:menu.item,menu.allergens | default:'?'", "?"},
        {"6 | lookup:d.stops.n,d.stops.n", ""},
        {"61 | lookup:{0: 'sun', 61: 'rain'}", "rain"},
        {"1.005 | round:2", "1.01"},
        {"-0.3 | round", "0"},
        {"4.35 * 100 | floor", "435"},
        {"1201 | ceil:-2", "1300"},
        {"-2 | abs", "2"},
        {"'a b c' | replace:' ','-' | upper", "A-B-C"},
        {"d.ms | date:'%F %R'", "2026-03-14 10:50"},
        {"d.ms - now", "533"},
    });
}

TEST_CASE("expression: nested loops end at the limit of work") {
    ExpressionFixture sign;
    std::string text = "'" + std::string(100'000, 'x') + "'";
    for (int depth = 0; depth < 30; ++depth) {
        text.insert(0, "(menu | map:").push_back(')');
    }
    CHECK(sign.value(text).is_empty());
    CHECK(contains(sign.warnings, "limit of 5,000,000 steps"));
}

TEST_CASE("expression: values are equal by content, and kept rows follow their source") {
    ExpressionFixture sign;
    sign.set(0, "Item,Price (€),Stock\nA,2,1\nB,1,1\n");
    const ui::Value before = sign.value("cheap");
    CHECK(before.contents == sign.value("cheap").contents);

    sign.set(0, "Item,Price (€),Stock\nA,3,1\nB,1,1\n");
    const ui::Value after = sign.value("cheap");
    CHECK(after.item(0) == before.item(0));
    CHECK(after.item(1) != before.item(1));
    CHECK(after != before);
    CHECK(ui::Scope().with_item(after.item(0)) == ui::Scope().with_item(before.item(0)));
    CHECK(ui::Scope().with_item(after.item(1)) != ui::Scope().with_item(before.item(1)));
}

TEST_CASE("expression: relative times are in the layout's language") {
    ExpressionFixture().expect({
        {"'10:54' | relative", "in 12 min"},
        {"'10:42' | relative", "now"},
        {"'08:00' | relative", "2 h ago"},
        {"'2026-03-15' | relative", "Tomorrow"},
        {"'2026-03-17 09:00' | relative", "in 3 days"},
        {"'2026-03-15 00:01' | day", "Tomorrow"},
        {"'2026-03-17' | day", "Tuesday"},
        {"'2026-03-24' | day", "Tue 24 Mar"},
        {"'10:54' | minutes", "12"},
        {"d.gone | relative", ""},
    });
    ExpressionFixture("de_DE").expect({
        {"'10:54' | relative", "in 12 Min."},
        {"'10:42' | relative", "jetzt"},
        {"'2026-03-15' | day", "Morgen"},
        {"'2026-03-11' | relative", "vor 3 Tagen"},
        {"'2026-03-17' | day:'%a'", "Di"},
    });
}

TEST_CASE("expression: a relative time wakes exactly when its text changes") {
    using namespace std::chrono;
    ExpressionFixture sign;
    std::mt19937_64 random(1);
    const Time target = *ui::parse_rfc3339("2026-03-29T12:00:30+02:00");  // the clocks change
    for (const std::string filter : {"relative", "day", "day:'%F'", "minutes"}) {
        for (int round = 0; round < 100; ++round) {
            const int64_t reach = int64_t{100} << (round % 15);
            const Time start =
                target + seconds(static_cast<int64_t>(random() % (2 * reach)) - reach);
            const auto text_at = [&](Time time) {
                sign.now = time;
                return sign.value("'2026-03-29 12:00:30' | " + filter).text;
            };
            const std::string text = text_at(start);
            const Time change = sign.next_change;
            CAPTURE(filter);
            CAPTURE(text);
            CHECK(text_at(std::min(change - 1us, start + days(400))) == text);
            CHECK((change == never || text_at(change) != text));
        }
    }
}

TEST_CASE("expression: a timetable runs past midnight, however it is written") {
    ExpressionFixture sign;
    const auto upcoming_at = [&](const char* time) {
        sign.now = *ui::parse_rfc3339(time);
        return sign.value("times | where:time >= now | map:to ~ (time | minutes)").text;
    };
    for (const std::string times :
         {"23:55,B\n00:10,C\n0:25,D", "23:55,B\n24:10,C\n24:25:00,D",
          "11:55\u202fPM,B\n12:10 a.m.,C\n12.25am,D", "23h55,B\n00.10 Uhr,C\nkl. 0.25,D",
          "23.55,B\n00.10,C\n0.25,D", "23.55,B\n24.10,C\n24.25,D", "2355,B\n0010,C\n0025,D",
          "11:55 PM,B\n12:10 AM,C\n12:25 AM,D", "23:55,B\n00:10+1,C\n00:25 (+1),D"}) {
        CAPTURE(times);
        sign.set(2, "time,to\n23:40,A\n" + times);
        CHECK(upcoming_at("2026-06-15T23:50:00+02:00") == "B5, C20, D35");
        CHECK(upcoming_at("2026-06-16T00:15:00+02:00") == "D10");
        CHECK(upcoming_at("2026-06-16T00:30:00+02:00") == "");
    }

    CHECK(sign.value("1230 | date:'%M:%S'").text == "20:30");  // A count of seconds stays one.

    sign.set(2, "time,to\n05:00,A\n23:00,B\n00:30,C\n04:50,D\n22:00,E\n");
    CHECK(upcoming_at("2026-06-16T04:40:00+02:00") == "A20, B1100, C1190, D10, E1040");
    sign.set(2, "time,to\n21:00,A\n08:00,B\n");
    CHECK(upcoming_at("2026-06-16T07:00:00+02:00") == "A840, B60");
}

TEST_CASE("expression: Excel's number formats") {
    const std::vector<std::tuple<double, std::string, std::string>> cases{
        {4.5, "General", "4.5"},
        {1234.505, "#,##0.00 \"€\"", "1,234.51 €"},
        {4.5, "[$€-407]\\ #,##0.00", "€ 4.50"},
        {-4.5, R"(_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_))", "$(4.50)"},
        {0, R"(0.00;-0.00;"free")", "free"},
        {-2, "0.0;[Red]0.0", "-2.0"},
        {0.124, "0.0%", "12.4%"},
        {7, "000", "007"},
        {5551234, "000\\-0000", "555-1234"},
        {2.5, "0.0#", "2.5"},
        {2, "0.##", "2"},
        {1284503, "0.0,,\"M\"", "1.3M"},
        {250, "0 \"days\"", "250 days"},
    };
    for (const auto& [number, code, shown] : cases) {
        CHECK(ui::kind_of_format(code) == ui::NumberKind::plain);
        CHECK(ui::apply_number_format(number, code) == shown);
    }
}

}  // namespace
}  // namespace vitrine::test
