#include "display/screen/plan_cache.h"

#include "tests/support/check.h"

namespace vitrine::test {
namespace {

// A backdrop and two layers above it, on three planes that can do everything.
struct CachedPlan {
    static constexpr Extent screen{1920, 1080};
    static constexpr Rect all{0, 0, 1920, 1080};

    explicit CachedPlan(int64_t area_budget = INT64_MAX) : cache(planes_with(area_budget), screen) {
        text[0].bounds = {100, 100, 300, 50};
        cache.follow(layers);
    }

    static std::vector<PlaneCaps> planes_with(int64_t area_budget) {
        std::vector<PlaneCaps> planes;
        for (const uint32_t index : {0, 1, 2}) {
            planes.push_back(
                {index, true, true, true, true, 8, 8, {1, 1}, {4096, 4096}, true, area_budget});
        }
        return planes;
    }

    const Plan& plan() {
        cache.follow(layers);
        return cache.plan();
    }

    std::array<Drawing, 1> text;
    std::vector<LayerFrame> layers{
        {1, "backdrop", {screen, all, all, 1, true}},
        {2, "label", {screen, all, all}, text},
        {3, "ticker", {{4096, 80}, {0, 0, 1920, 80}, {0, 1000, 1920, 80}, 1, true, true, true}},
    };
    PlanCache cache;
};

TEST_CASE_FIXTURE(CachedPlan, "plan cache: scrolling and fading further make no new plan") {
    layers[2].shape.opacity = 0.1;
    const int64_t serial = plan().serial;
    layers[2].shape.src.x = 7;
    layers[2].shape.opacity = 0.2;
    CHECK(plan().serial == serial);
    CHECK(plan().planes.at(2).src == Rect{7, 0, 1920, 80});

    layers[2].shape.dst.y = 900;
    CHECK(plan().serial == serial + 1);
}

TEST_CASE_FIXTURE(CachedPlan, "plan cache: a plane holds what is drawn, and never shrinks") {
    CHECK(plan().planes.at(1).dst == Rect{64, 64, 384, 128});
    CHECK(plan().planes.at(1).size == Extent{384, 128});

    text[0].bounds = {100, 100, 10, 10};
    CHECK(plan().planes.at(1).size == Extent{384, 128});

    text[0].bounds = {100, 100, 400, 50};
    CHECK(plan().planes.at(1).size == Extent{448, 128});
}

TEST_CASE_FIXTURE(CachedPlan, "plan cache: a refusal holds only for its set of layers") {
    REQUIRE(cache.ask_for_less());
    CHECK(plan().planes.size() == 2);

    const std::vector<LayerFrame> refused = layers;
    layers[2].id = 4;
    layers[2].shape.size.width = 3000;
    CHECK(plan().planes.size() == 3);

    layers = refused;
    CHECK(plan().planes.size() == 2);
}

TEST_CASE_FIXTURE(CachedPlan, "plan cache: a lack of memory holds for every set of layers") {
    cache.set_accepted(true);
    REQUIRE(cache.ask_for_less_memory());
    layers[2].id = 4;
    layers[2].shape.size.width = 3000;
    CHECK(plan().planes.size() == 2);
    CHECK(plan().reasons[1] == Reason::out_of_memory);

    REQUIRE(cache.ask_for_less_memory());
    CHECK(plan().planes.size() == 1);
    CHECK_FALSE(cache.ask_for_less_memory());
}

TEST_CASE("plan cache: the planes together stay within the area budget") {
    constexpr int64_t backdrop_and_ticker = 1920 * (1080 + 80);
    CHECK(CachedPlan(backdrop_and_ticker + 384 * 128).plan().planes.size() == 3);

    CachedPlan tight(backdrop_and_ticker);
    CHECK(tight.plan().planes.size() == 2);
    CHECK(tight.plan().reasons == std::vector{Reason::bandwidth, Reason::bandwidth, Reason::fits});
    CHECK(CachedPlan(CachedPlan::screen.area()).plan().planes.size() == 1);
}

}  // namespace
}  // namespace vitrine::test
