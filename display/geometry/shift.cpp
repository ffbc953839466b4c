#include "display/geometry/shift.h"

namespace vitrine {

SourceAndDestination shift(const SourceAndDestination& shown, Point offset, Extent screen) {
    const Rect moved = translate(shown.dst, offset.x, offset.y);
    const Rect visible = intersect(moved, whole(screen));
    if (visible.empty()) {
        return {shown.src, {}};
    }
    if (visible == moved) {
        return {shown.src, moved};
    }
    const Box part = Transform::between(to_box(moved), to_box(shown.src)).apply(to_box(visible));
    const Rect rounded = round_edges(part);
    return {intersect(rounded.empty() ? round_outward(part) : rounded, shown.src), visible};
}

}  // namespace vitrine
