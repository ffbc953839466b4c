// Nearly every pixel of a sign lies in an upright rectangle, which pixman paints with SIMD. Only
// what is left goes to the rasteriser.

#include "display/render_cpu/drawing.h"

#include <algorithm>
#include <cmath>

#include "display/render_cpu/triangle.h"

namespace vitrine::cpu {
namespace {

// ImGui writes the corners a, b, c and d as the triangles abc and acd.
struct Quad {
    const ImDrawVert& a;
    const ImDrawVert& b;
    const ImDrawVert& c;
    const ImDrawVert& d;
};

// Nothing unless it is upright, of one colour, and on whole pixels.
std::optional<Rect> plain_rect_of(const Quad& quad) {
    const auto& [a, b, c, d] = quad;
    const auto same = [](const ImDrawVert& vertex, float x, float y) {
        return vertex.pos.x == x && vertex.pos.y == y;
    };
    const bool upright = (same(b, c.pos.x, a.pos.y) && same(d, a.pos.x, c.pos.y)) ||
                         (same(d, c.pos.x, a.pos.y) && same(b, a.pos.x, c.pos.y));
    const auto [left, right] = std::minmax(a.pos.x, c.pos.x);
    const auto [top, bottom] = std::minmax(a.pos.y, c.pos.y);
    const Box box{left, top, right - left, bottom - top};
    const Rect rect = round_edges(box);
    const bool plain =
        upright && to_box(rect) == box && a.col == b.col && a.col == c.col && a.col == d.col;
    return plain ? std::optional(rect) : std::nullopt;
}

// From the canvas to the texture's pixels, for an upright quad.
Affine map_of(const Quad& quad, Extent texture) {
    const ImDrawVert& a = quad.a;
    const ImDrawVert& beside = quad.b.pos.y == a.pos.y ? quad.b : quad.d;
    const ImDrawVert& below = quad.b.pos.y == a.pos.y ? quad.d : quad.b;
    const double width = texture.width;
    const double height = texture.height;
    Affine map{
        .xx = (beside.uv.x - a.uv.x) * width / (beside.pos.x - a.pos.x),
        .xy = (below.uv.x - a.uv.x) * width / (below.pos.y - a.pos.y),
        .yx = (beside.uv.y - a.uv.y) * height / (beside.pos.x - a.pos.x),
        .yy = (below.uv.y - a.uv.y) * height / (below.pos.y - a.pos.y),
    };
    map.x0 = a.uv.x * width - map.xx * a.pos.x - map.xy * a.pos.y;
    map.y0 = a.uv.y * height - map.yx * a.pos.x - map.yy * a.pos.y;
    return map;
}

// pixman's numbers end at 32767, which a steep gradient far from the origin can pass.
bool suits_pixman(const Affine& map) {
    constexpr double largest = 30'000;
    return std::abs(map.x0) < largest && std::abs(map.y0) < largest;
}

// False if the rasteriser must do it.
bool paint_quad(const Canvas& canvas, const Quad& quad, const Bitmap* texture) {
    const std::optional<Rect> rect = plain_rect_of(quad);
    if (!rect || (texture != nullptr && quad.a.col != IM_COL32_WHITE)) {
        return false;
    }
    const Canvas part = canvas.clipped(*rect);
    if (part.area().empty()) {
        return true;
    }
    if (texture == nullptr) {
        part.blend(premultiplied(quad.a.col));
        return true;
    }
    const Affine map = map_of(quad, texture->size);
    if (!suits_pixman(map)) {
        return false;
    }
    part.blend({*texture, whole(texture->size), map, texture->smooth});
    return true;
}

void paint_command(const Canvas& canvas, const ImDrawList& list, const ImDrawCmd& command,
                   const Bitmap* texture) {
    const ImDrawVert* const vertices = list.VtxBuffer.Data + command.VtxOffset;
    std::span<const ImDrawIdx> rest(list.IdxBuffer.Data + command.IdxOffset, command.ElemCount);
    while (rest.size() >= 3) {
        const auto corner = [&](size_t index) { return &vertices[rest[index]]; };
        if (rest.size() >= 6 && rest[3] == rest[0] && rest[4] == rest[2] &&
            paint_quad(canvas, {*corner(0), *corner(1), *corner(2), *corner(5)}, texture)) {
            rest = rest.subspan(6);
        } else {
            paint_triangle(canvas, {corner(0), corner(1), corner(2)}, texture);
            rest = rest.subspan(3);
        }
    }
}

}  // namespace

void paint_drawing(const Canvas& canvas, const Drawing& drawing, const Bitmap* video) {
    for (const ImDrawCmd& command : drawing.list->CmdBuffer) {
        const Canvas part = canvas.clipped(intersect(clip_of(command), drawing.bounds));
        if (!part.area().empty()) {
            paint_command(part, *drawing.list, command,
                          drawing.shows_frame(command)
                              ? video
                              : static_cast<const Bitmap*>(texture_of(command)));
        }
    }
}

}  // namespace vitrine::cpu
