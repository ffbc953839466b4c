#include "base/repeat_limiter.h"

#include "tests/support/check.h"

namespace vitrine {
namespace {

TEST_CASE("a line that repeats is let through five times in ten minutes, and the rest counted") {
    RepeatLimiter limiter;
    const Instant start;
    int admitted = 0;
    for (int second = 0; second < 600; ++second) {
        admitted += limiter.admit("lost", start + std::chrono::seconds(second)) ? 1 : 0;
    }
    CHECK(admitted == 5);
    CHECK(limiter.admit("found", start + std::chrono::seconds(599)).value() == "found");

    const Instant later = start + RepeatLimiter::window;
    CHECK(limiter.admit("lost", later).value() == "lost (595 repeats were left out)");
    CHECK(limiter.admit("lost", later).value() == "lost");
}

TEST_CASE("the oldest lines are forgotten, so that the limiter's memory is bounded") {
    RepeatLimiter limiter;
    while (limiter.admit("first", Instant())) {
    }
    for (int line = 1; line <= 256; ++line) {
        CHECK(limiter.admit(std::to_string(line), Instant(std::chrono::milliseconds(line))));
    }
    CHECK(limiter.admit("first", Instant(std::chrono::seconds(1))));
}

}  // namespace
}  // namespace vitrine
