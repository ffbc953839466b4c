// How the facts that a driver reports are understood.

#include <random>

#include "display/scanout/driver/card_model.h"
#include "display/scanout/driver/modes.h"
#include "tests/support/check.h"

namespace vitrine::test {
namespace {

using namespace scanout;

const ModeFacts full_hd_60{{1920, 1080}, 148'500, {2200, 1125}};
const ModeFacts full_hd_60i{{1920, 1080}, 74'250, {2200, 1125}, 1, true};
const ModeFacts hd_60{{1280, 720}, 74'250, {1650, 750}};
const ModeFacts uhd_30{{3840, 2160}, 297'000, {4400, 2250}};
const ModeFacts uhd_60{{3840, 2160}, 594'000, {4400, 2250}};
const ModeFacts cinema_24{{4096, 2160}, 297'000, {5500, 2250}};
const ModeFacts cinema_60{{4096, 2160}, 594'000, {4400, 2250}};

ModeFacts preferred(ModeFacts mode) {
    mode.preferred = true;
    return mode;
}

ModeFacts default_of(const std::vector<ModeFacts>& modes, Extent size_mm = {1210, 680}) {
    return modes.at(offered_modes({.modes = modes, .size_mm = size_mm}).front());
}

ConnectorFacts socket_on(uint32_t crtcs, const char* name,
                         ConnectorStatus status = ConnectorStatus::connected) {
    return {.name = name, .status = status, .possible_crtcs = crtcs, .modes = {full_hd_60}};
}

TEST_CASE("a screen that states no size is taken to have the shape of its largest mode") {
    const ModeFacts five_by_four{{1280, 1024}, 108'000, {1688, 1066}};
    CHECK(default_of({cinema_24, uhd_30, five_by_four, hd_60}, {}).size == hd_60.size);
}

TEST_CASE("a placeholder clock counts as 60 Hz, and a real one as its rate") {
    CHECK(to_mode({{320, 240}, 1, {320, 240}}).refresh_mhz == 60'000);
    CHECK(to_mode({{16, 8}, 1, {16, 8}}).refresh_mhz == 60'000);
    CHECK(to_mode({{320, 240}, 0, {0, 0}}).refresh_mhz == 60'000);
    CHECK(to_mode({{320, 240}, 20, {320, 240}}).refresh_mhz == 60'000);
    CHECK(to_mode({{1920, 1080}, 148'352, {2200, 1125}}).refresh_mhz == 59'940);
    CHECK(to_mode(cinema_24).refresh_mhz == 24'000);
    CHECK(to_mode(full_hd_60i).refresh_mhz == 60'000);
}

TEST_CASE("without a preferred mode, the default is the largest smooth one in the screen's shape") {
    CHECK(default_of({cinema_24, uhd_30, full_hd_60, hd_60}) == full_hd_60);
    CHECK(default_of({cinema_60, uhd_60, full_hd_60}) == uhd_60);
    CHECK(default_of({cinema_60, uhd_60, full_hd_60}, {700, 370}) == cinema_60);
    CHECK(default_of({full_hd_60i, hd_60}) == hd_60);
    CHECK(default_of({cinema_24, uhd_30}) == uhd_30);
    CHECK(default_of({full_hd_60, preferred(uhd_30)}) == preferred(uhd_30));
}

TEST_CASE("a preferred interlaced mode gives way to its progressive twin") {
    const std::vector<ModeFacts> modes{preferred(full_hd_60i), uhd_30, full_hd_60};
    CHECK(offered_modes({.modes = modes}) == std::vector<size_t>{2, 1});
    CHECK(default_of({preferred(full_hd_60i), hd_60}) == preferred(full_hd_60i));
}

TEST_CASE("a connector with a screen takes the CRTC from one that cannot tell") {
    CardFacts card{.crtcs = 1,
                   .connectors = {socket_on(1, "Composite-1", ConnectorStatus::unknown),
                                  socket_on(1, "HDMI-A-1", ConnectorStatus::disconnected)}};
    card.connectors[0].current_crtc = 0;
    const CrtcAssignment composite{0, std::nullopt};
    CHECK(assign_crtcs(card, {}, "") == composite);

    card.connectors[1].status = ConnectorStatus::connected;
    CHECK(assign_crtcs(card, composite, "") == CrtcAssignment{std::nullopt, 0});
    CHECK(assign_crtcs(card, {}, "composite-1") == composite);

    // Of two screens the first gets the CRTC, whichever another program left it on.
    card.connectors[0].status = ConnectorStatus::connected;
    card.connectors[0].current_crtc.reset();
    card.connectors[1].current_crtc = 0;
    CHECK(assign_crtcs(card, {}, "") == CrtcAssignment{0, std::nullopt});
}

TEST_CASE("a screen that is plugged in later does not take the CRTC of another") {
    const CardFacts card{.crtcs = 2,
                         .connectors = {socket_on(0b01, "DP-1"), socket_on(0b11, "DP-2")}};
    CHECK(assign_crtcs(card, {std::nullopt, 0}, "") == CrtcAssignment{std::nullopt, 0});
    CHECK(assign_crtcs(card, {std::nullopt, 1}, "") == CrtcAssignment{0, 1});
}

// The most connectors from `first` on that could be lit, found by trying everything.
size_t most_lit(const CardFacts& card, size_t first, uint32_t taken) {
    if (first == card.connectors.size()) {
        return 0;
    }
    size_t most = most_lit(card, first + 1, taken);
    for (size_t crtc = 0; crtc < card.crtcs; ++crtc) {
        if (has_crtc(card.connectors[first].possible_crtcs & ~taken, crtc)) {
            most = std::max(most, 1 + most_lit(card, first + 1, taken | 1U << crtc));
        }
    }
    return most;
}

TEST_CASE("at the start, as many connectors get a CRTC as any assignment allows") {
    for (uint32_t seed = 0; seed < 300; ++seed) {
        CAPTURE(seed);
        std::mt19937 random(seed);
        CardFacts card{.crtcs = 4};
        for (size_t count = 1 + random() % 5; count > 0; --count) {
            card.connectors.push_back(socket_on(random() % 16, "DP-1"));
        }
        const CrtcAssignment assignment = assign_crtcs(card, {}, "");
        uint32_t taken = 0;
        size_t lit = 0;
        for (size_t i = 0; i < assignment.size(); ++i) {
            if (const std::optional<size_t> crtc = assignment[i]) {
                CHECK(has_crtc(card.connectors[i].possible_crtcs & ~taken, *crtc));
                taken |= 1U << *crtc;
                ++lit;
            }
        }
        CHECK(lit == most_lit(card, 0, 0));
    }
}

}  // namespace
}  // namespace vitrine::test
