#include "runtime/pairing/pairing_code.h"

#include <set>

#include "tests/support/check.h"

namespace vitrine::test {
namespace {

using namespace std::chrono_literals;
using runtime::PairingCode;

constexpr Instant first_start{1h};

PairingCode unpaired() {
    PairingCode code;
    code.set_paired(false);
    code.step(first_start);
    return code;
}

void use_up_attempts(PairingCode& code) {
    for (int attempt = 0; attempt < PairingCode::most_attempts; ++attempt) {
        CHECK(code.redeem("wrong", first_start) == PairingCode::Verdict::wrong);
    }
}

TEST_CASE("a pairing code is accepted once, and then the sign shows no other") {
    PairingCode code = unpaired();
    const std::string digits = code.digits();
    CHECK(code.redeem(digits, first_start + 9min) == PairingCode::Verdict::accepted);
    CHECK(code.redeem(digits, first_start + 9min) == PairingCode::Verdict::closed);
    CHECK(!code.step(first_start + 24h));
}

TEST_CASE("until a sign is paired, each code gives way to another after ten minutes") {
    PairingCode code = unpaired();
    const std::string first = code.digits();
    CHECK(code.redeem(first, first_start + 10min) == PairingCode::Verdict::wrong);

    std::set<char> seen;
    for (int round = 2; round < 100; ++round) {
        CHECK(code.step(first_start + round * 10min) == first_start + (round + 1) * 10min);
        REQUIRE(code.digits().size() == 8);
        seen.insert(code.digits().begin(), code.digits().end());
    }
    CHECK(std::string(seen.begin(), seen.end()) == "0123456789");
}

TEST_CASE("five wrong attempts end a code, and the next one comes after a pause") {
    PairingCode code = unpaired();
    const std::string digits = code.digits();
    use_up_attempts(code);
    CHECK(code.redeem(digits, first_start + 59s) == PairingCode::Verdict::paused);
    CHECK(code.redeem("", first_start + 59s) == PairingCode::Verdict::paused);
    CHECK(code.redeem(digits, first_start + 60s) == PairingCode::Verdict::wrong);
    CHECK(code.redeem(code.digits(), first_start + 60s) == PairingCode::Verdict::accepted);
}

TEST_CASE("a code that the owner asked for has no successor") {
    PairingCode code;
    code.offer(first_start);
    code.set_paired(true);
    CHECK(code.step(first_start + 9min) == first_start + 10min);
    SUBCASE("when its time is up") {
        CHECK(!code.step(first_start + 10min));
    }
    SUBCASE("when its attempts are used up") {
        use_up_attempts(code);
        CHECK(!code.step(first_start + 2min));
    }
}

}  // namespace
}  // namespace vitrine::test
