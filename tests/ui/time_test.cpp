#include "tests/support/check.h"
#include "ui/time/locale.h"

namespace vitrine::test {
namespace {

using namespace std::chrono_literals;

Time at(const char* text) {
    return ui::parse_rfc3339(text).value();
}

ui::TimeZone zone(const char* name) {
    return ui::TimeZone::find(name).value();
}

TEST_CASE("times are shown in the zone and the language asked for") {
    const Time time = at("2026-03-29T01:00:00Z");
    CHECK(ui::Locale().format("%F %T %Z %z %j", time, zone("Europe/Berlin")) ==
          "2026-03-29 03:00:00 CEST +0200 088");
    CHECK(ui::Locale().format("%-I:%M %p %a", time - 1s, zone("America/New_York")) ==
          "8:59 PM Sat");
    CHECK(ui::Locale::find("de")->format("%A, %-d. %B", time, zone("UTC")) ==
          "Sonntag, 29. M\u00e4rz");
    CHECK(ui::Locale().format("%s %%s", time, zone("Asia/Tokyo")) == "1774746000 %s");
    CHECK(ui::Locale().format("%H", at("2050-07-01T12:00:00Z"), zone("Europe/Berlin")) == "14");
}

TEST_CASE("a clock wakes only when its text changes") {
    const auto next = [](const char* pattern, const char* time, const char* location = "UTC") {
        return ui::Locale().next_change(pattern, at(time), zone(location));
    };
    CHECK(next("%T", "2026-03-14T09:41:07.250Z") == at("2026-03-14T09:41:08Z"));
    CHECK(next("%H:%M", "2026-03-14T09:41:07Z") == at("2026-03-14T09:42:00Z"));
    CHECK(next("%H", "2026-03-14T09:41:07Z", "Asia/Kathmandu") == at("2026-03-14T10:15:00Z"));
    CHECK(next("%p", "2026-03-14T09:41:07Z") == at("2026-03-14T12:00:00Z"));
    CHECK(next("%A", "2026-03-29T00:00:00+01:00", "Europe/Berlin") ==
          at("2026-03-30T00:00:00+02:00"));
    CHECK(next("%Z", "2026-10-20T00:00:00Z", "Europe/Berlin") == at("2026-10-25T01:00:00Z"));
    CHECK(next("%B", "2026-02-01T00:00:00Z") == at("2026-03-01T00:00:00Z"));
}

TEST_CASE("times and durations are read, or refused") {
    CHECK(at("2026-03-14t10:41:07+01:00") == at("2026-03-14 09:41:07z"));
    CHECK_FALSE(ui::parse_rfc3339("2026-03-14T09:41:07"));
    CHECK_FALSE(ui::parse_rfc3339("2026-02-30T09:41:07Z"));

    CHECK(ui::parse_duration("250ms") == 250ms);
    CHECK(ui::parse_duration("1m 30S") == 90s);
    CHECK(ui::parse_duration("1.5") == 1500ms);
    for (const char* wrong : {"", "s", "-1s", "-1", "10 parsecs", "1e30", "1m30"}) {
        CHECK_FALSE(ui::parse_duration(wrong));
    }
}

}  // namespace
}  // namespace vitrine::test
