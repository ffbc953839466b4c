#include "display/geometry/rotation.h"

namespace vitrine {

Rotation operator+(Rotation a, Rotation b) {
    return static_cast<Rotation>((static_cast<int>(a) + static_cast<int>(b)) % 4);
}

Rotation operator-(Rotation a, Rotation b) {
    return a + inverse(b);
}

Rotation inverse(Rotation rotation) {
    return static_cast<Rotation>((4 - static_cast<int>(rotation)) % 4);
}

int degrees(Rotation rotation) {
    return 90 * static_cast<int>(rotation);
}

Extent rotate(Extent extent, Rotation rotation) {
    const bool on_its_side = rotation == Rotation::quarter || rotation == Rotation::three_quarters;
    return on_its_side ? Extent{extent.height, extent.width} : extent;
}

Box rotate(const Box& box, Extent unrotated, Rotation rotation) {
    const double from_right = unrotated.width - box.right();
    const double from_bottom = unrotated.height - box.bottom();
    switch (rotation) {
    case Rotation::quarter:
        return {from_bottom, box.x, box.height, box.width};
    case Rotation::half:
        return {from_right, from_bottom, box.width, box.height};
    case Rotation::three_quarters:
        return {box.y, from_right, box.height, box.width};
    case Rotation::none:
        break;
    }
    return box;
}

Rect rotate(const Rect& rect, Extent unrotated, Rotation rotation) {
    return round_edges(rotate(to_box(rect), unrotated, rotation));
}

Region rotate(const Region& region, Extent unrotated, Rotation rotation) {
    std::vector<Rect> rects = region.rects();
    for (Rect& rect : rects) {
        rect = rotate(rect, unrotated, rotation);
    }
    return Region(rects);
}

}  // namespace vitrine
