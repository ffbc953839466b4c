#include <poll.h>

#include "runtime/control/override_store.h"
#include "runtime/fleet/play_log.h"
#include "runtime/net/web.h"
#include "tests/support/check.h"
#include "tests/support/files.h"

namespace vitrine::test {
namespace {

using namespace std::chrono_literals;

TEST_CASE("an override lasts its time, even if the clock is set back") {
    const Time noon = *ui::parse_rfc3339("2026-03-14T12:00:00Z");
    runtime::OverrideStore override_store;
    override_store.show_message("Leave", noon, 10min);
    CHECK(override_store.step(noon + 1min) == noon + 10min);
    CHECK(override_store.overrides()->message == "Leave");
    CHECK(override_store.step(noon - 5h) == noon - 5h + 10min);
    CHECK(override_store.step(noon - 5h + 10min) == never);
    CHECK(override_store.overrides()->message.empty());
}

TEST_CASE("an override lasts its time when the clock steps forward") {
    const Time noon = *ui::parse_rfc3339("2026-03-14T12:00:00Z");
    runtime::OverrideStore override_store;
    override_store.follow_clock(noon, Instant(1h));
    override_store.show_message("Leave", noon, 10min);
    override_store.follow_clock(noon + 5h + 1min, Instant(1h + 1min));
    CHECK(override_store.step(noon + 5h + 1min) == noon + 5h + 10min);
    CHECK(override_store.overrides()->message == "Leave");
}

TEST_CASE("a rate limit allows its burst, and then its rate") {
    runtime::RateLimit limit(10, 3);
    const auto admitted_at = [&](std::chrono::milliseconds time) {
        int count = 0;
        while (limit.admits(Instant(1h + time))) {
            ++count;
        }
        return count;
    };
    CHECK(admitted_at(0ms) == 3);
    CHECK(admitted_at(250ms) == 2);
    CHECK(admitted_at(1h) == 3);
}

TEST_CASE("proof of play past its bound loses the oldest batches, and says so") {
    const TempDir temp_dir;
    for (const std::string id : {"b1", "b2", "b3", "b5"}) {
        temp_dir.write(id + ".json", R"({"id": ")" + id + "\"}");
    }
    temp_dir.write("b4.json", "{cut off");
    Mailbox mailbox;
    runtime::PlayLog log({temp_dir / "", 1min, uint64_t{3} * 4096}, mailbox);
    const auto next_batch = [&] {
        pollfd posted{mailbox.fd(), POLLIN};
        REQUIRE(poll(&posted, 1, 60'000) == 1);
        mailbox.serve();
        return log.oldest() ? log.oldest()->id : "";
    };
    CHECK(next_batch() == "b3");
    log.collected("b5");
    log.collected("b3");
    CHECK(next_batch() == "b5");
    CHECK(log.batches_dropped() == 3);
}

}  // namespace
}  // namespace vitrine::test
