#include "ui/scene/layer_geometry.h"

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

// An image, and the part of it that is the pose's src.
struct Sampling {
    Transform to_image;
    Extent size;
    Rect src;
};

Sampling fitted_image(const LayerGeometry& geometry, const Rect& dst, const Viewport& viewport) {
    Extent src_size = dst.extent();
    if (std::abs(geometry.src.width - geometry.dst.width) > 1e-6 ||
        std::abs(geometry.src.height - geometry.dst.height) > 1e-6) {
        // Pixels beyond eight for each on screen would cost memory and show nothing.
        const double useful =
            8 * std::max(dst.width / geometry.src.width, dst.height / geometry.src.height);
        const double density =
            std::min({1.0, viewport.from_canvas.scale_x, useful,
                      viewport.max_side / std::max(geometry.src.width, geometry.src.height)});
        src_size = {std::max(rounded(geometry.src.width * density), 1),
                    std::max(rounded(geometry.src.height * density), 1)};
    }
    const Transform to_image{src_size.width / geometry.src.width,
                             src_size.height / geometry.src.height};
    const Rect src{rounded(geometry.src.x * to_image.scale_x),
                   rounded(geometry.src.y * to_image.scale_y), src_size.width, src_size.height};
    return {to_image, enclose(round_edges(to_image.apply(geometry.all)), src).extent(), src};
}

Sampling steady_image(const LayerGeometry& geometry, const Viewport& viewport) {
    const double density = std::min(
        *geometry.density, viewport.max_side / std::max(geometry.all.width, geometry.all.height));
    const Extent size{std::max(rounded(geometry.all.width * density), 1),
                      std::max(rounded(geometry.all.height * density), 1)};
    const int width = std::clamp(rounded(geometry.src.width * density), 1, size.width);
    const int height = std::clamp(rounded(geometry.src.height * density), 1, size.height);
    return {
        {density, density},
        size,
        {std::clamp(rounded(geometry.src.x * density), 0, size.width - width),
         std::clamp(rounded(geometry.src.y * density), 0, size.height - height), width, height}};
}

}  // namespace

Viewport fit_canvas(Extent canvas, const ScreenSetup& setup, const std::optional<Wall>& wall,
                    Extent mode, Rotation rotation, int max_side) {
    const Extent screen = rotate(mode, rotation);
    const Rect visible = inside_overscan(screen, setup.overscan);

    // A tile is a window on one large screen, which includes what the bezels hide.
    Box target = to_box(visible);
    if (setup.tile && wall) {
        const double step_x = visible.width + wall->bezel;
        const double step_y = visible.height + wall->bezel;
        target = {visible.x - setup.tile->x * step_x, visible.y - setup.tile->y * step_y,
                  wall->grid.width * step_x - wall->bezel,
                  wall->grid.height * step_y - wall->bezel};
    }

    const Box part = to_box(setup.area.value_or(whole(canvas)));
    const double scale = std::min(target.width / part.width, target.height / part.height);
    const Transform from_canvas{
        scale, scale,
        target.x + std::floor((target.width - part.width * scale) / 2 + 1e-6) - part.x * scale,
        target.y + std::floor((target.height - part.height * scale) / 2 + 1e-6) - part.y * scale};
    return {screen, rotation, from_canvas, intersect(round_edges(from_canvas.apply(part)), visible),
            max_side};
}

ResolvedGeometry resolve_geometry(const LayerGeometry& geometry, const Viewport& viewport) {
    const Rect at_rest = round_edges(viewport.from_canvas.apply(geometry.dst));
    if (at_rest.empty() || (!geometry.whole && intersect(at_rest, viewport.clip).empty())) {
        return {};
    }
    auto [to_image, size, all_src] = geometry.density ? steady_image(geometry, viewport)
                                                      : fitted_image(geometry, at_rest, viewport);

    // What only moves must not be scaled by a rounding error.
    Rect dst = round_edges(viewport.from_canvas.apply(geometry.shown));
    const bool same_size = std::abs(geometry.shown.width - geometry.dst.width) < 1e-6 &&
                           std::abs(geometry.shown.height - geometry.dst.height) < 1e-6;
    if (same_size) {
        const bool near = std::abs(all_src.width - at_rest.width) <= 1 &&
                          std::abs(all_src.height - at_rest.height) <= 1;
        const Extent extent = geometry.density && near ? all_src.extent() : at_rest.extent();
        dst = {dst.x, dst.y, extent.width, extent.height};
    }
    const Rect visible = intersect(intersect(dst, viewport.clip),
                                   round_edges(viewport.from_canvas.apply(geometry.clip)));
    Rect src = visible.empty() ? all_src : trim_src(all_src, dst, visible);

    constexpr int64_t most_whole_pixels = 64'000'000;
    if (!geometry.whole || !size.fits_in({viewport.max_side, viewport.max_side}) ||
        size.area() > most_whole_pixels) {
        to_image.offset_x = -src.x;
        to_image.offset_y = -src.y;
        size = src.extent();
        src = whole(size);
    }

    const Rotation turn = viewport.rotation;
    const Rect turned_dst = visible.empty() ? Rect{} : rotate(visible, viewport.screen, turn);
    return {{to_image, size, turn}, {rotate(size, turn), rotate(src, size, turn), turned_dst}};
}

}  // namespace vitrine::ui
