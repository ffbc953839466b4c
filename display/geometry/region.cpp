#include "display/geometry/region.h"

#include <utility>

namespace vitrine {
namespace {

Rect to_rect(const pixman_box32_t& box) {
    return from_edges(box.x1, box.y1, box.x2, box.y2);
}

pixman_box32_t to_pixman(const Rect& rect) {
    return {rect.x, rect.y, rect.right(), rect.bottom()};
}

}  // namespace

Region::Region() {
    pixman_region32_init(&region_);
}

Region::Region(const Rect& rect) {
    const pixman_box32_t box = to_pixman(rect);
    pixman_region32_init_rects(&region_, &box, rect.empty() ? 0 : 1);
}

Region::Region(std::span<const Rect> rects) {
    std::vector<pixman_box32_t> boxes;
    for (const Rect& rect : rects) {
        if (!rect.empty()) {
            boxes.push_back(to_pixman(rect));
        }
    }
    pixman_region32_init_rects(&region_, boxes.data(), static_cast<int>(boxes.size()));
}

Region::Region(const Region& other) : Region() {
    pixman_region32_copy(&region_, &other.region_);
}

Region::Region(Region&& other) noexcept : Region() {
    std::swap(region_, other.region_);
}

Region& Region::operator=(Region other) noexcept {
    std::swap(region_, other.region_);
    return *this;
}

Region::~Region() {
    pixman_region32_fini(&region_);
}

Region& Region::operator|=(const Region& other) {
    pixman_region32_union(&region_, &region_, &other.region_);
    return *this;
}

Region& Region::operator&=(const Region& other) {
    pixman_region32_intersect(&region_, &region_, &other.region_);
    return *this;
}

Region& Region::operator-=(const Region& other) {
    pixman_region32_subtract(&region_, &region_, &other.region_);
    return *this;
}

bool Region::operator==(const Region& other) const {
    return (empty() && other.empty()) || pixman_region32_equal(&region_, &other.region_) != 0;
}

bool Region::empty() const {
    return pixman_region32_not_empty(&region_) == 0;
}

bool Region::overlaps(const Rect& rect) const {
    pixman_box32_t box = to_pixman(rect);
    return !rect.empty() && pixman_region32_contains_rectangle(&region_, &box) != PIXMAN_REGION_OUT;
}

Rect Region::bounds() const {
    return empty() ? Rect{} : to_rect(*pixman_region32_extents(&region_));
}

int64_t Region::area() const {
    int64_t pixels = 0;
    int count = 0;
    const pixman_box32_t* const boxes = pixman_region32_rectangles(&region_, &count);
    for (const pixman_box32_t& box : std::span(boxes, count)) {
        pixels += to_rect(box).extent().area();
    }
    return pixels;
}

std::vector<Rect> Region::rects() const {
    int count = 0;
    const pixman_box32_t* const boxes = pixman_region32_rectangles(&region_, &count);
    std::vector<Rect> result;
    result.reserve(count);
    for (const pixman_box32_t& box : std::span(boxes, count)) {
        result.push_back(to_rect(box));
    }
    return result;
}

Region operator|(Region a, const Region& b) {
    a |= b;
    return a;
}

Region operator&(Region a, const Region& b) {
    a &= b;
    return a;
}

Region operator-(Region a, const Region& b) {
    a -= b;
    return a;
}

}  // namespace vitrine
