#include "ui/paint/rounded.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace vitrine::ui {
namespace {

// Four arcs of as many points, clockwise, `outset` pixels outside the edge.
std::vector<ImVec2> rounded_contour(const Box& box, double radius, double outset) {
    const double r = std::min(radius, std::min(box.width, box.height) / 2 - 0.02);
    const int segments = std::clamp(static_cast<int>(2 * std::sqrt(r)), 2, 48);

    std::vector<ImVec2> points;
    for (const int corner : {0, 1, 2, 3}) {
        const double x = corner == 0 || corner == 3 ? box.right() - r : box.x + r;
        const double y = corner < 2 ? box.bottom() - r : box.y + r;
        for (int step = 0; step <= segments; ++step) {
            const double angle = (corner + 1.0 * step / segments) * std::numbers::pi / 2;
            points.emplace_back(static_cast<float>(x + (r + outset) * std::cos(angle)),
                                static_cast<float>(y + (r + outset) * std::sin(angle)));
        }
    }
    return points;
}

}  // namespace

// One fan, as ImGui makes, would cross the whole shape with slivers, which are slow to rasterise.
// So each corner has its own, around an octagon. A fringe that fades over one pixel is the edge.
void fill_rounded(ImDrawList& list, const Box& box, double radius, ImU32 colour) {
    const std::vector<ImVec2> inner = rounded_contour(box, radius, -0.5);
    const std::vector<ImVec2> outer = rounded_contour(box, radius, 0.5);
    const auto count = static_cast<int>(inner.size());
    list.PrimReserve(3 * (count - 2) + 6 * count, 2 * count);

    const unsigned first = list._VtxCurrentIdx;
    const auto add_triangle = [&](int a, int b, int c) {
        for (const int vertex : {a, b, c}) {
            list.PrimWriteIdx(static_cast<ImDrawIdx>(first + vertex));
        }
    };
    for (const ImVec2& point : inner) {
        list.PrimWriteVtx(point, {}, colour);
    }
    for (const ImVec2& point : outer) {
        list.PrimWriteVtx(point, {}, colour & ~IM_COL32_A_MASK);
    }

    const int arc = count / 4;
    std::vector<int> octagon;
    for (int start = 0; start < count; start += arc) {
        octagon.insert(octagon.end(), {start, start + arc - 1});
        for (int point = start + 2; point < start + arc; ++point) {
            add_triangle(start, point - 1, point);
        }
    }
    for (size_t point = 2; point < octagon.size(); ++point) {
        add_triangle(octagon[0], octagon[point - 1], octagon[point]);
    }
    for (int point = 0; point < count; ++point) {
        const int next = (point + 1) % count;
        add_triangle(next, point, count + point);
        add_triangle(count + point, count + next, next);
    }
}

void stroke_rounded(ImDrawList& list, const Box& box, double radius, ImU32 colour, double width) {
    const std::vector<ImVec2> points = rounded_contour(box, radius, 0);
    list.AddPolyline(points.data(), static_cast<int>(points.size()), colour, ImDrawFlags_Closed,
                     static_cast<float>(width));
}

}  // namespace vitrine::ui
