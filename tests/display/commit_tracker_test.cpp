#include "display/scanout/commit/commit_tracker.h"

#include "tests/support/check.h"
#include "tests/support/files.h"

namespace vitrine::test {
namespace {

using namespace std::chrono_literals;
using scanout::CommitTracker;

// A tracker over a virtual panel with two connectors, on a clock that the test moves.
struct TrackedPanel {
    using Cause = scanout::Refusal::Cause;

    TrackedPanel() { tracker.probe(); }

    std::string write_profile(const std::string& keys, const std::string& first_connector = "") {
        return folder.write("p.yaml", keys + "\nconnectors: [{ name: A-1, modes: [64x32]" +
                                          first_connector +
                                          " }, { name: B-1, modes: [64x32] }]\n"
                                          "planes: [{}, {}, { position: true }]");
    }

    // The panel changes, and the tracker is not told.
    void change_panel(const std::string& keys) {
        write_profile(keys);
        std::ignore = tracker.device().probe();
    }

    scanout::Frame frame(uint32_t connector, std::initializer_list<uint32_t> planes) {
        const Rect all{0, 0, 64, 32};
        scanout::Frame made{connector, {all.extent(), 60'000}};
        for (const uint32_t plane : planes) {
            made.planes.push_back({plane, tracker.allocate({all.extent()}), {all, all}, all});
        }
        return made;
    }

    void show(uint32_t connector, std::initializer_list<uint32_t> planes) {
        REQUIRE_FALSE(tracker.commit(frame(connector, planes)));
        tracker.wait_for_flip(connector);
    }

    bool is_refused(const scanout::Frame& frame, Cause cause) {
        const std::optional<scanout::Refusal> refusal = tracker.commit(frame);
        return refusal && refusal->cause == cause;
    }

    [[nodiscard]] bool is_lit(uint32_t connector) const {
        return tracker.device().read_pixels(connector).has_value();
    }

    TempDir folder;
    Instant now = monotonic_now();
    std::vector<uint32_t> lost;
    CommitTracker tracker{
        {.panel = write_profile("")},
        {.on_lost = [this](uint32_t connector) { lost.push_back(connector); },
         .now = [this] { return now; }},
    };
};

TEST_CASE_FIXTURE(TrackedPanel, "tracker: a commit is pending until its flip") {
    REQUIRE_FALSE(tracker.commit(frame(0, {0})));
    CHECK(tracker.is_flipping(0));
    CHECK_FALSE(tracker.is_flipping(1));

    tracker.wait_for_flip(0);
    CHECK(tracker.committed(0).planes.size() == 1);
    CHECK(lost.empty());
}

TEST_CASE_FIXTURE(TrackedPanel, "tracker: a flip that stalls loses the connector") {
    const CommitTracker::Claim claim(tracker, 0);
    change_panel("fault: flip_stalls");
    REQUIRE_FALSE(tracker.commit(frame(0, {0})));

    now += scanout::longest_flip - 1ms;
    std::ignore = tracker.read_events();
    CHECK_FALSE(claim.is_lost());

    now += 1ms;
    CHECK(tracker.read_events());
    CHECK(claim.is_lost());
    CHECK_FALSE(tracker.is_flipping(0));
    CHECK(lost == std::vector<uint32_t>{0});
}

TEST_CASE_FIXTURE(TrackedPanel, "tracker: a device may be busy for as long as a flip may take") {
    show(0, {0});
    REQUIRE_FALSE(tracker.device().commit(frame(0, {0})));

    CHECK(is_refused(frame(0, {0}), Cause::busy));
    now += scanout::longest_flip - 1ms;
    CHECK(is_refused(frame(0, {0}), Cause::busy));
    CHECK(lost.empty());

    now += 1ms;
    CHECK(is_refused(frame(0, {0}), Cause::failed));
    CHECK(lost == std::vector<uint32_t>{0});
    CHECK_FALSE(is_lit(0));
}

TEST_CASE_FIXTURE(TrackedPanel, "tracker: only a new arrangement is tested") {
    show(0, {0, 2});
    change_panel("fault: held");
    CHECK_FALSE(tracker.test(frame(0, {0, 2})));
    CHECK(tracker.test(frame(0, {0})));
}

TEST_CASE_FIXTURE(TrackedPanel, "tracker: a refused arrangement leaves the picture alone") {
    show(0, {0});
    scanout::Frame scaled = frame(0, {0, 2});
    scaled.planes[1].placement.dst = {0, 0, 32, 16};

    CHECK(is_refused(scaled, Cause::invalid));
    CHECK(tracker.committed(0).planes.size() == 1);
    CHECK(is_lit(0));
    CHECK(lost.empty());
}

TEST_CASE_FIXTURE(TrackedPanel, "tracker: an unplugged connector is lost, and no other") {
    show(0, {0});
    show(1, {1});
    write_profile("", ", connected: false");
    tracker.probe();

    CHECK(lost == std::vector<uint32_t>{0});
    CHECK(is_lit(1));
}

TEST_CASE_FIXTURE(TrackedPanel, "tracker: each break of the link loses the connector") {
    write_profile("", ", link_broken: true");
    for (const uint64_t breaks : {1, 2}) {
        show(0, {0});
        tracker.probe();
        CHECK(tracker.epoch(0) == breaks);
    }
}

TEST_CASE_FIXTURE(TrackedPanel, "tracker: a plane is taken only from a screen without a client") {
    std::optional<CommitTracker::Claim> claim(std::in_place, tracker, 0);
    show(0, {0, 2});
    CHECK(is_refused(frame(1, {1, 2}), Cause::busy));

    SUBCASE("the client gives it up") {
        show(0, {0});
        show(1, {1, 2});
        CHECK(is_lit(0));
    }
    SUBCASE("the client leaves") {
        claim.reset();
        show(1, {1, 2});
        CHECK_FALSE(is_lit(0));
    }
    CHECK(lost.empty());
}

TEST_CASE_FIXTURE(TrackedPanel, "tracker: losing DRM master loses every screen until it is back") {
    show(0, {0});
    show(1, {1});
    change_panel("fault: held");

    CHECK(is_refused(frame(0, {0}), Cause::no_permission));
    CHECK(lost == std::vector<uint32_t>{0, 1});
    CHECK_FALSE(tracker.description().in_control);
    CHECK(tracker.committed(1).planes.empty());
    CHECK(tracker.read_events());

    write_profile("");
    tracker.probe();
    CHECK(tracker.description().in_control);
    CHECK_FALSE(is_lit(1));
    show(1, {1});
    CHECK(is_lit(1));
}

TEST_CASE_FIXTURE(TrackedPanel, "tracker: the peak counts buffers that are alive together") {
    const scanout::BufferRequest megabyte{{512, 512}};
    const auto kept = tracker.allocate(megabyte);
    std::ignore = tracker.allocate(megabyte);
    std::ignore = tracker.allocate(megabyte);
    CHECK(tracker.peak_bytes() == 2 << 20);
}

}  // namespace
}  // namespace vitrine::test
