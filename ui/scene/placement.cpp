#include "ui/scene/placement.h"

#include <algorithm>
#include <cmath>

namespace vitrine::ui {
namespace {

int rounded(double value) {
    return static_cast<int>(std::lround(value));
}

// The part of `src` that is shown in `visible`, a part of `dst`. It is never empty.
Rect trim_src(const Rect& src, const Rect& dst, const Rect& visible) {
    Rect part = round_edges(Transform::between(to_box(dst), to_box(src)).apply(to_box(visible)));
    part.x = std::min(part.x, src.right() - 1);
    part.y = std::min(part.y, src.bottom() - 1);
    return {part.x, part.y, std::max(part.width, 1), std::max(part.height, 1)};
}

}  // namespace

Viewport fit_canvas(Extent canvas, const ScreenSetup& setup, const std::optional<Wall>& wall,
                    Extent mode, Rotation rotation, int max_side) {
    const Extent screen = rotate(mode, rotation);

    // A tile is a window on one large screen, which includes what the bezels hide.
    Box target = to_box(whole(screen));
    if (setup.tile && wall) {
        const double step_x = screen.width + wall->bezel;
        const double step_y = screen.height + wall->bezel;
        target = {-setup.tile->x * step_x, -setup.tile->y * step_y,
                  wall->grid.width * step_x - wall->bezel,
                  wall->grid.height * step_y - wall->bezel};
    }

    const Box part = to_box(setup.area.value_or(whole(canvas)));
    const double scale = std::min(target.width / part.width, target.height / part.height);
    const Transform from_canvas{
        scale, scale,
        target.x + std::floor((target.width - part.width * scale) / 2 + 1e-6) - part.x * scale,
        target.y + std::floor((target.height - part.height * scale) / 2 + 1e-6) - part.y * scale};
    return {screen, rotation, from_canvas,
            intersect(round_edges(from_canvas.apply(part)), whole(screen)), max_side};
}

Placement place(const Pose& pose, const Viewport& viewport) {
    const Rect dst = round_edges(viewport.from_canvas.apply(pose.dst));
    const Rect visible = intersect(dst, viewport.clip);
    if (visible.empty()) {
        return {};
    }

    Extent src_size = dst.extent();
    if (pose.src.width != pose.dst.width || pose.src.height != pose.dst.height) {
        const double density =
            std::min({1.0, viewport.from_canvas.scale_x,
                      viewport.max_side / std::max(pose.src.width, pose.src.height)});
        src_size = {std::max(rounded(pose.src.width * density), 1),
                    std::max(rounded(pose.src.height * density), 1)};
    }
    Transform to_image{src_size.width / pose.src.width, src_size.height / pose.src.height};
    const Rect all_src{rounded(pose.src.x * to_image.scale_x),
                       rounded(pose.src.y * to_image.scale_y), src_size.width, src_size.height};
    Rect src = trim_src(all_src, dst, visible);

    Extent size = enclose(round_edges(to_image.apply(to_box(whole(pose.size)))), all_src).extent();
    if (!pose.whole || !size.fits_in({viewport.max_side, viewport.max_side})) {
        to_image.offset_x = -src.x;
        to_image.offset_y = -src.y;
        size = src.extent();
        src = whole(size);
    }

    const Rotation turn = viewport.rotation;
    return {{to_image, size, turn},
            {rotate(size, turn), rotate(src, size, turn), rotate(visible, viewport.screen, turn)}};
}

}  // namespace vitrine::ui
