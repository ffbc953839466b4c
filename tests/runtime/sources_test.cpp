#include <poll.h>

#include "runtime/sources/store.h"
#include "tests/support/output_fixture.h"
#include "ui/loader/load_layout.h"

namespace vitrine::test {
namespace {

// Steps until the store has no work under way, and returns when it next wants some.
Time settle(runtime::SourceStore& store, Time now) {
    Time due = store.step(now);
    for (pollfd finished{store.fd(), POLLIN}; due == never; due = store.step(now)) {
        REQUIRE(poll(&finished, 1, 20'000) == 1);
    }
    return due;
}

TEST_CASE("a source that keeps failing is tried ever more rarely, and reported once") {
    const TempDir temp_dir;
    const auto layout = ui::load_layout(temp_dir.write(
        "sign.yaml",
        "sources: { s: { url: '${env:NO_SUCH_VARIABLE}', format: csv } }\nlayers: []"));
    runtime::SourceStore store(temp_dir / "cache");
    store.set_layout(*layout, morning);

    std::vector<int64_t> waits;
    for (Time now = morning; waits.size() < 10; now += waits.back() * 1s) {
        waits.push_back((settle(store, now) - now) / 1s);
    }
    CHECK(waits == std::vector<int64_t>{2, 4, 8, 16, 32, 64, 128, 256, 300, 300});
    CHECK(store.take_errors().size() == 1);
}

TEST_CASE("a calendar is expanded anew each day") {
    const TempDir temp_dir;
    temp_dir.write("a.ics",
                   "BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20260101T100000Z\nRRULE:FREQ=DAILY\nEND:"
                   "VEVENT\nEND:VCALENDAR\n");
    const auto layout = ui::load_layout(
        temp_dir.write("sign.yaml", "timezone: UTC\nsources: { s: { file: a.ics } }\nlayers: []"));
    runtime::SourceStore store(temp_dir / "cache");
    store.set_layout(*layout, morning);

    CHECK(settle(store, morning + 24h * 100) == *ui::parse_rfc3339("2026-06-23T00:00:00Z"));
    CHECK(store.data()->begin()->second.table->rows.at(0).at(1).text == "2026-06-22 10:00");
}

}  // namespace
}  // namespace vitrine::test
