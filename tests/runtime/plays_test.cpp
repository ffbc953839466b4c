#include <poll.h>

#include "runtime/fleet/play_log.h"
#include "tests/support/output_fixture.h"

namespace vitrine::test {
namespace {

TEST_CASE("a page that stays up is stored hour by hour") {
    OutputFixture fixture("canvas: 64x36\npages: [{ name: offer, layers: [background: red] }]",
                          shipped_profile("virtual", "64x36@1000"));
    fixture.run_until_shown();
    Mailbox mailbox;
    runtime::PlayLog log({fixture.temp_dir / "plays", 15min}, mailbox);

    Time time = fixture.now;
    for (const Duration wait : {60min, 15min, 45min}) {
        CHECK(log.observe(*fixture.output_manager, "", false, time) == time + wait);
        time += wait;
    }
    while (!log.oldest()) {
        pollfd posted{mailbox.fd(), POLLIN};
        REQUIRE(poll(&posted, 1, 60'000) == 1);
        mailbox.serve();
    }
    CHECK(contains(log.oldest()->text, R"(3600000,"Virtual-1","","page","offer"]])"));
}

}  // namespace
}  // namespace vitrine::test
