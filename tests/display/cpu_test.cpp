#include <algorithm>
#include <random>

#include "display/render_cpu/triangle.h"
#include "tests/support/check.h"

namespace vitrine::test {
namespace {

TEST_CASE("a fan of triangles covers each pixel of its rectangle exactly once") {
    constexpr ImU32 half_red = IM_COL32(255, 0, 0, 128);
    std::mt19937 random(1);
    for (int round = 0; round < 200; ++round) {
        // Halves put the edges right on pixels' centres.
        const auto location = [&] { return 2 + static_cast<float>(random() % 41) / 2; };
        const ImDrawVert hub{{location(), location()}, {}, half_red};
        std::vector<ImDrawVert> rim;
        for (const ImVec2 corner : {ImVec2(2, 2), ImVec2(location(), 2), ImVec2(22, 2),
                                    ImVec2(22, 22), ImVec2(2, 22), ImVec2(2, location())}) {
            rim.push_back({corner, {}, half_red});
        }
        if (round % 2 == 1) {
            std::reverse(rim.begin(), rim.end());
        }

        Bitmap painted = Bitmap::transparent({24, 24});
        for (size_t i = 0; i < rim.size(); ++i) {
            cpu::paint_triangle(cpu::Canvas(painted), {&hub, &rim[i], &rim[(i + 1) % rim.size()]},
                                nullptr);
        }
        Bitmap expected = Bitmap::transparent({24, 24});
        cpu::Canvas(expected).clipped({2, 2, 20, 20}).fill(0x80800000);
        CAPTURE(round);
        CHECK((painted.pixels == expected.pixels));
    }
}

TEST_CASE("a triangle that reaches far past the canvas stays inside it") {
    Bitmap painted = Bitmap::transparent({4, 4});
    const ImDrawVert a{{-1e9F, -1e9F}, {}, IM_COL32_WHITE};
    const ImDrawVert b{{1e9F, -1e9F}, {}, IM_COL32_WHITE};
    const ImDrawVert c{{0, 1e9F}, {}, IM_COL32_WHITE};
    cpu::paint_triangle(cpu::Canvas(painted).clipped({1, 1, 2, 2}), {&a, &b, &c}, nullptr);
    CHECK(std::count(painted.pixels.begin(), painted.pixels.end(), 0xffffffff) == 4);
}

}  // namespace
}  // namespace vitrine::test
