#include "base/yaml/document.h"
#include "tests/support/check.h"
#include "ui/expr/eval_context.h"
#include "ui/model/playlist.h"
#include "ui/model/when.h"

namespace vitrine::test {
namespace {

using namespace std::chrono_literals;

// Follows the wake-ups that a condition asks for over four days in Berlin, and lists its changes.
std::string changes_of(const std::string& condition, const char* from, bool time_is_valid = true) {
    yaml::Report report;
    const ui::When when =
        ui::when().read(*yaml::parse_document(condition, FileLocation::start_of("f")).root, report);
    report.throw_errors();
    ui::SceneEnvironment environment{.zone = *ui::TimeZone::find("Europe/Berlin"),
                                     .inputs = {.time_is_valid = time_is_valid}};

    std::string changes;
    bool held = false;
    const Time start = *ui::parse_rfc3339(from);
    for (Time time = start; time < start + 96h;) {
        ui::EvalContext context(time, environment);
        if (std::exchange(held, when.holds(context)) != held) {
            changes +=
                (held ? "+" : "-") + environment.locale.format("%a %R %Z ", time, environment.zone);
        }
        time = context.next_change();
    }
    return changes;
}

TEST_CASE("Friday from 16:00 to 01:00 runs into Saturday, and not out of Thursday") {
    CHECK(changes_of("{ days: [fri], time: '16:00-01:00' }", "2026-03-12T12:00:00Z") ==
          "+Fri 16:00 CET -Sat 01:00 CET ");
    CHECK(changes_of("{ days: Friday, time: 4pm to 1am }", "2026-03-13T23:30:00Z") ==
          "+Sat 00:30 CET -Sat 01:00 CET ");
}

TEST_CASE("a slot that starts in the skipped hour starts when that hour ends") {
    constexpr const char* spring = "2026-03-28T00:00:00Z";
    CHECK(changes_of("{ days: sun, time: '02:30-04:00' }", spring) ==
          "+Sun 03:00 CEST -Sun 04:00 CEST ");
    CHECK(changes_of("{ days: sun, time: '02:15-02:45' }", spring) ==
          "+Sun 03:00 CEST -Sun 03:30 CEST ");
    CHECK(changes_of("{ days: sat, time: '22:00-02:30' }", spring) ==
          "+Sat 22:00 CET -Sun 03:00 CEST ");
}

TEST_CASE("a slot plays once in the night that repeats an hour") {
    constexpr const char* autumn = "2026-10-24T00:00:00Z";
    CHECK(changes_of("{ days: sun, time: '02:15-02:45' }", autumn) ==
          "+Sun 02:15 CEST -Sun 02:45 CEST ");
    CHECK(changes_of("{ days: sun, time: '02:30-04:00' }", autumn) ==
          "+Sun 02:30 CEST -Sun 04:00 CET ");
}

TEST_CASE("date ranges include both ends, and may come every year") {
    CHECK(changes_of("{ dates: 2026-12-24 to 25.12.2026 }", "2026-12-23T00:00:00Z") ==
          "+Thu 00:00 CET -Sat 00:00 CET ");
    CHECK(changes_of("{ dates: 31 Dec to 1 Jan }", "2030-12-30T00:00:00Z") ==
          "+Tue 00:00 CET -Thu 00:00 CET ");
    CHECK(changes_of("[{ days: sat-sun }, { days: mon, time: '0:00-6:00' }]",
                     "2026-03-13T00:00:00Z") == "+Sat 00:00 CET -Mon 06:00 CET ");
    CHECK_THROWS_WITH(
        changes_of("{ dates: 01/02/2026 }", "2026-01-01T00:00:00Z"),
        "f:1:10: dates: '01/02/2026' is ambiguous; write the year first, as in 2026-02-01");
}

TEST_CASE("until the time is valid no schedule holds, but a condition on data may") {
    CHECK(changes_of("{ days: mon-sun }", "2026-03-13T00:00:00Z", false).empty());
    CHECK(changes_of("{ if: 1 < 2 }", "2026-03-13T00:00:00Z", false) == "+Fri 01:00 CET ");
}

TEST_CASE("a comparison with now wakes exactly when it changes") {
    CHECK(changes_of("{ if: \"now + 15m >= '2026-03-14 10:00' and now < '2026-03-14 11:00'\" }",
                     "2026-03-13T00:00:00Z") == "+Sat 09:45 CET -Sat 11:00 CET ");
}

TEST_CASE("a shuffle plays each item once a round and none twice running, and priority wins") {
    const std::vector<ui::PlaylistItem> items{{0, 1s}, {1, 2s}, {2, 3s}, {3, 4s}};
    std::array<int, 4> plays{};
    size_t last = SIZE_MAX;
    int in_plain_order = 0;
    for (Time time; time < Time(1000s);) {
        const ui::PlaylistSlot turn = *ui::turn_at(items, true, time);
        CHECK(turn.start == time);
        CHECK(turn.index != last);
        in_plain_order += turn.index == last + 1 ? 1 : 0;
        ++plays.at(last = turn.index);
        time = turn.end;
    }
    CHECK(plays == std::array{100, 100, 100, 100});
    CHECK(in_plain_order < 150);
    CHECK(ui::turn_at({{0, 1s}, {1, 1s, 5}, {2, 1s}}, false, Time(0s))->index == 1);
}

TEST_CASE("dates are read as feeds and spreadsheets spell them") {
    const ui::TimeZone utc = *ui::TimeZone::find("UTC");
    for (const char* text :
         {"Sat, 14 Mar 2026 09:41:00 GMT", "14 March 2026 10:41 +0100",
          "2026-03-14T04:41:00.000-05:00", "Saturday, March 14th, 2026 4:41 AM EST",
          "14.03.2026 09:41", "3/14/26 9:41 AM", "Sat Mar 14 09:41:00 UTC 2026",
          "Sat, 14 Mar 26 01:41:00 -0800 (PST)", "2026/03/14 9:41"}) {
        CAPTURE(text);
        CHECK(ui::parse_date(text).value().instant(utc) ==
              *ui::parse_rfc3339("2026-03-14T09:41:00Z"));
    }
    for (const char* text :
         {"01/02/2026", "2026-02-30", "1.2.10", "12:30", "May", "14 Mar 2026 09:41 XYZ", ""}) {
        CHECK_FALSE(ui::parse_date(text));
    }
}

}  // namespace
}  // namespace vitrine::test
