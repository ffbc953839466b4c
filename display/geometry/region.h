#pragma once

#include <pixman.h>

#include <span>
#include <vector>

#include "display/geometry/rect.h"

namespace vitrine {

// A set of pixels.
class Region {
public:
    Region();
    Region(const Rect& rect);  // NOLINT(google-explicit-constructor): a rectangle is a region
    explicit Region(std::span<const Rect> rects);
    Region(const Region& other);
    Region(Region&& other) noexcept;
    Region& operator=(Region other) noexcept;
    ~Region();

    Region& operator|=(const Region& other);
    Region& operator&=(const Region& other);
    Region& operator-=(const Region& other);
    bool operator==(const Region& other) const;

    [[nodiscard]] bool empty() const;
    [[nodiscard]] bool overlaps(const Rect& rect) const;
    [[nodiscard]] Rect bounds() const;
    [[nodiscard]] int64_t area() const;

    // They do not overlap, and run from top to bottom.
    [[nodiscard]] std::vector<Rect> rects() const;

private:
    // Older pixman takes regions that it only reads by non-const pointer.
    mutable pixman_region32_t region_{};
};

[[nodiscard]] Region operator|(Region a, const Region& b);
[[nodiscard]] Region operator&(Region a, const Region& b);
[[nodiscard]] Region operator-(Region a, const Region& b);

}  // namespace vitrine
