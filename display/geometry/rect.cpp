#include "display/geometry/rect.h"

#include <algorithm>
#include <cmath>

namespace vitrine {
namespace {

// Far outside any screen, yet sums and differences of such edges fit an int.
int to_edge(double value) {
    constexpr double farthest = 1 << 28;
    return static_cast<int>(std::clamp(value, -farthest, farthest));
}

}  // namespace

bool Rect::contains(const Rect& other) const {
    return other.x >= x && other.y >= y && int64_t{other.x} + other.width <= right() &&
           int64_t{other.y} + other.height <= bottom();
}

Transform Transform::between(const Box& from, const Box& to) {
    const double x = to.width / from.width;
    const double y = to.height / from.height;
    return {x, y, to.x - from.x * x, to.y - from.y * y};
}

Box Transform::apply(const Box& box) const {
    return {box.x * scale_x + offset_x, box.y * scale_y + offset_y, box.width * scale_x,
            box.height * scale_y};
}

Rect whole(Extent extent) {
    return {0, 0, extent.width, extent.height};
}

Rect from_edges(int left, int top, int right, int bottom) {
    return {left, top, right - left, bottom - top};
}

Rect intersect(const Rect& a, const Rect& b) {
    const Rect shared =
        from_edges(std::max(a.x, b.x), std::max(a.y, b.y), std::min(a.right(), b.right()),
                   std::min(a.bottom(), b.bottom()));
    return shared.empty() ? Rect{} : shared;
}

Rect enclose(const Rect& a, const Rect& b) {
    if (a.empty() || b.empty()) {
        return a.empty() ? b : a;
    }
    return from_edges(std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.right(), b.right()),
                      std::max(a.bottom(), b.bottom()));
}

Rect translate(const Rect& rect, int dx, int dy) {
    return {rect.x + dx, rect.y + dy, rect.width, rect.height};
}

Box intersect(const Box& a, const Box& b) {
    const double left = std::max(a.x, b.x);
    const double top = std::max(a.y, b.y);
    return {left, top, std::max(std::min(a.right(), b.right()) - left, 0.0),
            std::max(std::min(a.bottom(), b.bottom()) - top, 0.0)};
}

Box to_box(const Rect& rect) {
    return {static_cast<double>(rect.x), static_cast<double>(rect.y),
            static_cast<double>(rect.width), static_cast<double>(rect.height)};
}

Rect round_edges(const Box& box) {
    // Halves go one way on both sides of zero, even after a rounding error.
    const auto nearest = [](double value) { return to_edge(std::floor(value + 0.500001)); };
    return from_edges(nearest(box.x), nearest(box.y), nearest(box.right()), nearest(box.bottom()));
}

Rect round_outward(const Box& box) {
    return from_edges(to_edge(std::floor(box.x)), to_edge(std::floor(box.y)),
                      to_edge(std::ceil(box.right())), to_edge(std::ceil(box.bottom())));
}

std::string to_string(Extent extent) {
    return std::to_string(extent.width) + 'x' + std::to_string(extent.height);
}

std::string to_string(const Rect& rect) {
    return '[' + std::to_string(rect.x) + ", " + std::to_string(rect.y) + ", " +
           std::to_string(rect.width) + ", " + std::to_string(rect.height) + ']';
}

std::string to_string(const Mode& mode) {
    if (mode.refresh_mhz == 0) {
        return to_string(mode.size);
    }
    std::string fraction = std::to_string(1000 + mode.refresh_mhz % 1000);
    fraction.front() = '.';
    fraction.erase(fraction.find_last_not_of(".0") + 1);
    return to_string(mode.size) + '@' + std::to_string(mode.refresh_mhz / 1000) + fraction;
}

}  // namespace vitrine
