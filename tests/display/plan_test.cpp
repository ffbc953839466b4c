#include "display/plan/plan.h"

#include <algorithm>
#include <array>
#include <random>

#include "tests/support/check.h"

namespace vitrine::test {
namespace {

constexpr Extent screen{1920, 1080};

LayerShape at(const Rect& dst, bool changes = false) {
    return {dst.extent(), whole(dst.extent()), dst, 1, false, changes};
}

const LayerShape backdrop{screen, whole(screen), whole(screen), 1, true};
const LayerShape photo{{1800, 1200}, {300, 200, 1200, 800}, {80, 320, 900, 600}, 1, true};
const LayerShape label = at({0, 0, 200, 50});
const LayerShape clock = at({1400, 80, 440, 130}, true);

const PlaneCaps able{0, true, true, true, true, 8, 8, {1, 1}, {4096, 4096}};
const PlaneCaps unscaled{0, true, true, true, true, 1, 1, {4, 4}, {4096, 4096}};
const PlaneCaps opaque{0, true, true, false, false, 8, 8, {1, 1}, {4096, 4096}};
const PlaneCaps fixed{.max_src = screen};

// Each layer's plane, with the reason if it is composed: "0 1:cannot_scale 2".
std::string planned(const std::vector<LayerShape>& layers, std::vector<PlaneCaps> planes,
                    PlanLimits limits = {}) {
    for (uint32_t i = 0; i < planes.size(); ++i) {
        planes[i].index = i;
    }
    const Plan plan = plan_planes(layers, planes, screen, limits);
    std::string text;
    for (size_t layer = 0; layer < layers.size(); ++layer) {
        const PlaneAssignment* const use = plan.plane_of(layer);
        text += (layer > 0 ? " " : "") + (use != nullptr ? std::to_string(use->plane.index) : "-");
        if (use == nullptr || use->composed) {
            text += ':' + std::string(name_of(plan.reasons[layer]));
        }
    }
    return text;
}

TEST_CASE("layers get planes where they can, and a reason where they cannot") {
    CHECK(planned({backdrop, photo, clock}, {able, able, able}) == "0 1 2");
    CHECK(planned({backdrop, photo, clock}, {unscaled, unscaled, unscaled}) ==
          "0 1:cannot_scale 2");
    CHECK(planned({backdrop, photo}, {unscaled, unscaled, able}) == "0 2");
    CHECK(planned({backdrop, label, clock}, {able, able}) == "0:out_of_planes 0:out_of_planes 1");
    CHECK(planned({backdrop, clock}, {fixed}) == "0:out_of_planes 0:out_of_planes");
    CHECK(planned({backdrop, photo, clock}, {opaque, opaque, opaque}) ==
          "0:keeps_order 0:keeps_order 0:cannot_blend");
    CHECK(planned({label, clock}, {fixed, able}) == "0:cannot_position 1");
    CHECK(planned({backdrop, at({0, 0, 100, 2})}, {unscaled, unscaled}) == "0 1:size_limit");
    CHECK(planned({backdrop, photo, label, photo}, {unscaled, unscaled, unscaled, unscaled}) ==
          "0 1:cannot_scale 1:keeps_order 1:cannot_scale");
    CHECK(planned({backdrop, LayerShape{}, clock}, {able, able}) == "0 -:not_shown 1");
    CHECK(planned({backdrop, photo}, {able, able}, {.no_scaling = true}) == "0 1:refused");
}

TEST_CASE("a video goes to the plane that reads its frames, and gives that up if refused") {
    LayerShape video = backdrop;
    video.video = true;
    video.buffer = BufferFormat{{fourcc_yuv420}, {ColourEncoding::bt709, false}};
    PlaneCaps yuv = able;
    yuv.buffer_layouts = {{fourcc_nv12}};
    yuv.yuv_colours = {video.buffer->colours};
    CHECK(planned({video, clock}, {yuv, able}) == "0 1");
    CHECK(planned({video, clock}, {able, yuv, able}) == "1 2");
    CHECK(planned({video, label, clock}, {able, yuv, able}) == "1 2:out_of_planes 2:out_of_planes");
    CHECK(planned({video, clock}, {fixed}) == "0:pixel_format 0:out_of_planes");

    const auto plan_of = [&](PlanLimits limits) {
        return plan_planes({&video, 1}, {&yuv, 1}, screen, limits);
    };
    REQUIRE(plan_of({}).planes[0].direct);
    const Plan second_try = plan_of(after_refusal(plan_of({}), screen, {}).value());
    CHECK(!second_try.planes[0].direct);
    CHECK(second_try.reasons[0] == Reason::refused);

    video.buffer->layout = {fourcc_nv12, sand128_with_column_height(1632)};
    CHECK(plan_of({}).planes[0].direct);  // as a linear copy
    yuv.buffer_layouts = {{fourcc_nv12, modifier_allwinner_tiled}};
    CHECK(plan_of({}).reasons[0] == Reason::pixel_format);
    yuv.buffer_layouts = {{fourcc_nv12, modifier_sand128}};
    CHECK(plan_of({}).planes[0].direct);
}

TEST_CASE("a layer that changes is the first to get a plane") {
    CHECK(planned({backdrop, label, label, clock}, {able, able}) ==
          "0:out_of_planes 0:out_of_planes 0:out_of_planes 1");
    CHECK(planned({at(whole(screen), true), label, label}, {able, able}) ==
          "0 1:out_of_planes 1:out_of_planes");
}

TEST_CASE("with nothing to show, the primary plane shows black") {
    const Plan plan = plan_planes({}, {&able, 1}, screen);
    REQUIRE(plan.planes.size() == 1);
    CHECK(plan.planes[0].dst == whole(screen));
}

TEST_CASE("any plan keeps the order of layers, and refusals end at one plain plane") {
    std::mt19937 random(7);  // NOLINT(cert-msc*): the same cases in every run
    const std::array shapes{backdrop, photo, label, clock};
    const std::array kinds{able, unscaled, opaque, fixed};
    for (int round = 0; round < 500; ++round) {
        std::vector<LayerShape> layers(random() % 7);
        std::vector<PlaneCaps> planes(1 + random() % 5);
        std::generate(layers.begin(), layers.end(), [&] { return shapes[random() % 4]; });
        for (uint32_t i = 0; i < planes.size(); ++i) {
            planes[i] = kinds[random() % 4];
            planes[i].index = i;
        }

        Plan plan;
        int tries = 0;
        for (std::optional limits = PlanLimits{}; limits;
             limits = after_refusal(plan, screen, *limits)) {
            REQUIRE(++tries <= 8);
            plan = plan_planes(layers, planes, screen, *limits);
            std::vector<size_t> order;
            for (const PlaneAssignment& use : plan.planes) {
                order.insert(order.end(), use.layers.begin(), use.layers.end());
            }
            CHECK(plan.planes.front().plane.index == 0);
            CHECK(order.size() == layers.size());
            CHECK(std::is_sorted(order.begin(), order.end()));
        }
        CHECK(plan.planes.size() == 1);
        CHECK(plan.planes[0].size == screen);
    }
}

}  // namespace
}  // namespace vitrine::test
