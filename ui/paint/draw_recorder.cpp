#include "ui/paint/draw_recorder.h"

#include <imgui_internal.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ui/paint/pixels.h"
#include "ui/paint/rounded.h"

namespace vitrine::ui {
namespace {

constexpr int ramp_size = 256;

// Draw lists need no ImGui context, only this.
ImDrawListSharedData& shared_data() {
    static ImDrawListSharedData data = [] {
        ImDrawListSharedData made;
        made.SetCircleTessellationMaxError(0.1F);
        made.CurveTessellationTol = 0.25F;
        made.InitialFlags = ImDrawListFlags_AntiAliasedLines | ImDrawListFlags_AntiAliasedFill |
                            ImDrawListFlags_AllowVtxOffset;
        return made;
    }();
    return data;
}

ImVec2 vec(double x, double y) {
    return {static_cast<float>(x), static_cast<float>(y)};
}

ImU32 to_imgui(Color color) {
    return IM_COL32(color.red, color.green, color.blue, color.alpha);
}

template <class T>
uint64_t hash_of(std::span<const T> items) {
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(items.data()), items.size_bytes()});
}

// Colours are mixed premultiplied, so that a fade to transparent does not pass through grey.
Bitmap make_ramp(const std::vector<Color>& colors) {
    Bitmap ramp{{ramp_size, 1}, {}, true};
    for (int i = 0; i < ramp_size; ++i) {
        const double position = i * static_cast<double>(colors.size() - 1) / (ramp_size - 1);
        const size_t stop = std::min(static_cast<size_t>(position), colors.size() - 2);
        const Color& from = colors[stop];
        const Color& to = colors[stop + 1];
        const auto mix = [&](int a, int b) {
            const double level =
                std::lerp(a * from.alpha, b * to.alpha, position - static_cast<double>(stop));
            return static_cast<uint32_t>(std::lround(level / 255));
        };
        ramp.pixels.push_back(mix(255, 255) << 24 | mix(from.red, to.red) << 16 |
                              mix(from.green, to.green) << 8 | mix(from.blue, to.blue));
    }
    return ramp;
}

// Clockwise. ImGui smooths the sides of a stroke but not its ends, so a straight one is filled.
std::vector<PointF> corners_of(PointF from, PointF to, double width) {
    const double reach = width / 2 / std::max(std::hypot(to.x - from.x, to.y - from.y), 1e-6);
    const double x = (to.y - from.y) * reach;
    const double y = (from.x - to.x) * reach;
    return {{from.x + x, from.y + y},
            {to.x + x, to.y + y},
            {to.x - x, to.y - y},
            {from.x - x, from.y - y}};
}

// A hairline stays visible on a small screen.
Rect at_least_a_pixel(const Rect& rect, const Box& box) {
    const bool has_area = box.width > 0 && box.height > 0;
    return has_area ? Rect{rect.x, rect.y, std::max(rect.width, 1), std::max(rect.height, 1)}
                    : Rect{};
}

}  // namespace

DrawRecorder::DrawRecorder(const ImageMapping& mapping)
    : mapping_(mapping),
      visible_(whole(mapping.size)),
      result_{.drawing = {std::make_unique<ImDrawList>(&shared_data())}},
      list_(*result_.drawing.list) {
    list_._ResetForNewFrame();
    list_.PushClipRect({0, 0}, vec(mapping.size.width, mapping.size.height));
}

void DrawRecorder::fill_all(Color color) {
    fill_and_mark(image(), color, 0);
    if (color.alpha == 255) {
        result_.drawing.flat = to_imgui(color);
    }
}

void DrawRecorder::fill_all(const std::shared_ptr<const ImageBuffer>& frame,
                            Orientation orientation) {
    const auto stored = [&](int x, int y) {
        const auto [u, v] = orientation.transpose ? std::pair(y, x) : std::pair(x, y);
        return vec(orientation.flip_x ? 1 - u : u, orientation.flip_y ? 1 - v : v);
    };
    const auto [width, height] = mapping_.size;
    const int first = list_.VtxBuffer.Size;
    result_.drawing.frame = frame;
    list_.PushTextureID(const_cast<ImageBuffer*>(frame.get()));
    list_.PrimReserve(6, 4);
    list_.PrimQuadUV({0, 0}, vec(width, 0), vec(width, height), vec(0, height), stored(0, 0),
                     stored(1, 0), stored(1, 1), stored(0, 1), IM_COL32_WHITE);
    list_.PopTextureID();

    // The drawing that this one is compared with keeps its frame, and so that address, taken.
    mark_shape(first, reinterpret_cast<uintptr_t>(frame.get()));
    note_solid(image());
}

void DrawRecorder::clip_to_pixels(const Rect& rect) {
    visible_ = intersect(visible_, rect);
    list_.PushClipRect(vec(visible_.x, visible_.y), vec(visible_.right(), visible_.bottom()));
}

void DrawRecorder::fill(const Box& box, Color color, double radius) {
    fill_and_mark(at_least_a_pixel(pixels(box), box), color, radius);
}

void DrawRecorder::fill_and_mark(const Rect& rect, Color color, double radius) {
    const int first = list_.VtxBuffer.Size;
    fill_pixels(rect, color, radius * scale());
    mark_shape(first);
    if (color.alpha == 255 && radius == 0) {
        note_solid(rect);
    }
}

void DrawRecorder::fill(const Box& box, const Gradient& gradient, double radius) {
    const Rect rect = at_least_a_pixel(pixels(box), box);
    const auto ramp = std::make_shared<const Bitmap>(make_ramp(gradient.colors));
    const int first = list_.VtxBuffer.Size;
    use_bitmap(ramp);
    fill_pixels(rect, white, radius * scale());
    list_.PopTextureID();

    // The line is just long enough for the end colours to reach the corners.
    const double dx = std::sin(gradient.angle * std::numbers::pi / 180);
    const double dy = -std::cos(gradient.angle * std::numbers::pi / 180);
    const double span = std::abs(rect.width * dx) + std::abs(rect.height * dy);
    for (ImDrawVert& vertex : std::span(list_.VtxBuffer.begin() + first, list_.VtxBuffer.end())) {
        const double along = (vertex.pos.x - rect.x - rect.width / 2.0) * dx +
                             (vertex.pos.y - rect.y - rect.height / 2.0) * dy;
        vertex.uv = vec(0.5 + along / span * (ramp_size - 1) / ramp_size, 0.5);
    }
    mark_shape(first, hash_of(std::span(ramp->pixels)));
    if (radius == 0 && ramp->is_opaque()) {
        note_solid(rect);
    }
}

void DrawRecorder::outline(const Box& box, Color color, double width, double radius) {
    const Rect rect = pixels(box);
    const int thickness = std::max(static_cast<int>(std::lround(width * scale())), 1);
    const Rect inner{rect.x + thickness, rect.y + thickness, rect.width - 2 * thickness,
                     rect.height - 2 * thickness};
    const int first = list_.VtxBuffer.Size;

    if (inner.empty()) {
        fill_pixels(rect, color, radius * scale());
    } else if (const double half = thickness / 2.0; radius * scale() > half) {
        const Box middle{rect.x + half, rect.y + half, rect.width - 2 * half,
                         rect.height - 2 * half};
        stroke_rounded(list_, middle, radius * scale() - half, to_imgui(color), thickness);
    } else {
        for (const Rect& side : (Region(rect) - inner).rects()) {
            fill_pixels(side, color, 0);
        }
    }
    mark_shape(first);
}

void DrawRecorder::line(const std::vector<PointF>& points, Color color, double width) {
    const int first = list_.VtxBuffer.Size;
    for (const PointF& point :
         points.size() == 2 ? corners_of(points[0], points[1], width) : points) {
        const Box in_image = mapping_.to_image.apply({point.x, point.y});
        list_.PathLineTo(vec(in_image.x, in_image.y));
    }
    if (points.size() == 2) {
        list_.PathFillConvex(to_imgui(color));
    } else {
        list_.PathStroke(to_imgui(color), 0, static_cast<float>(width * scale()));
    }
    mark_shape(first);
}

// A stamp is cut to the clip, since the damage is derived from its pixels alone.
void DrawRecorder::stamp(PlacedBitmap stamp, bool opaque) {
    Rect rect = stamp.bitmap ? stamp.rect() : Rect{};
    if (visible_ != whole(mapping_.size) && !rect.empty() && !visible_.contains(rect)) {
        rect = intersect(rect, visible_);
        stamp = rect.empty() ? PlacedBitmap() : cropped(stamp, rect);
    }
    if (rect.empty()) {
        result_.records.emplace_back();
        return;
    }
    use_bitmap(stamp.bitmap);
    list_.PrimReserve(6, 4);
    list_.PrimRectUV(vec(rect.x, rect.y), vec(rect.right(), rect.bottom()), {0, 0}, {1, 1},
                     IM_COL32_WHITE);
    list_.PopTextureID();

    result_.records.push_back({.bounds = rect, .stamp = std::move(stamp)});
    if (opaque) {
        note_solid(rect);
    }
}

void DrawRecorder::copy(const ImDrawList& other, const std::shared_ptr<const Bitmap>& atlas,
                        double opacity) {
    const int first = list_.VtxBuffer.Size;
    use_bitmap(atlas);
    for (const ImDrawCmd& command : other.CmdBuffer) {
        const ImVec4& clip = command.ClipRect;
        const auto count = static_cast<int>(command.ElemCount);
        list_.PushClipRect({clip.x, clip.y}, {clip.z, clip.w}, true);
        list_.PrimReserve(count, count);
        for (const ImDrawIdx index :
             std::span(other.IdxBuffer.begin() + command.IdxOffset, command.ElemCount)) {
            const ImDrawVert& vertex = other.VtxBuffer[static_cast<int>(command.VtxOffset + index)];
            const auto alpha =
                static_cast<ImU32>(std::lround((vertex.col >> IM_COL32_A_SHIFT) * opacity));
            list_.PrimVtx(vertex.pos, vertex.uv,
                          (vertex.col & ~IM_COL32_A_MASK) | alpha << IM_COL32_A_SHIFT);
        }
        list_.PopClipRect();
    }
    list_.PopTextureID();
    mark_shape(first);
}

Recording DrawRecorder::finish() && {
    const auto turn = [&](const Box& box) { return rotate(box, mapping_.size, mapping_.rotation); };
    for (ImDrawVert& vertex : list_.VtxBuffer) {
        const Box turned = turn({vertex.pos.x, vertex.pos.y});
        vertex.pos = vec(turned.x, turned.y);
    }
    for (ImDrawCmd& command : list_.CmdBuffer) {
        const ImVec4 clip = command.ClipRect;
        const Box turned = turn({clip.x, clip.y, clip.z - clip.x, clip.w - clip.y});
        const ImVec2 least = vec(turned.x, turned.y);
        const ImVec2 most = vec(turned.right(), turned.bottom());
        command.ClipRect = {least.x, least.y, most.x, most.y};
    }

    Rect bounds;
    for (const DrawRecord& mark : result_.records) {
        bounds = enclose(bounds, intersect(mark.bounds, whole(mapping_.size)));
    }
    result_.drawing.bounds = rotate(bounds, mapping_.size, mapping_.rotation);
    if (result_.records.size() > 1) {
        result_.drawing.flat.reset();
    }
    return std::move(result_);
}

void DrawRecorder::fill_pixels(const Rect& rect, Color color, double radius) {
    if (rect.empty()) {
        return;
    }
    if (radius < 1 || std::min(rect.width, rect.height) < 3) {
        list_.AddRectFilled(vec(rect.x, rect.y), vec(rect.right(), rect.bottom()), to_imgui(color));
    } else if (color.alpha > 0) {
        fill_rounded(list_, to_box(rect), radius, to_imgui(color));
    }
}

void DrawRecorder::use_bitmap(const std::shared_ptr<const Bitmap>& bitmap) {
    if (bitmap) {
        result_.drawing.bitmaps.push_back(bitmap);
    }
    list_.PushTextureID(const_cast<Bitmap*>(bitmap.get()));
}

void DrawRecorder::mark_shape(int first_vertex, uint64_t seed) {
    const std::span<const ImDrawVert> vertices(list_.VtxBuffer.begin() + first_vertex,
                                               list_.VtxBuffer.end());
    if (vertices.empty()) {
        result_.records.emplace_back();
        return;
    }
    ImRect extent(vertices.front().pos, vertices.front().pos);
    for (const ImDrawVert& vertex : vertices) {
        extent.Add(vertex.pos);
    }
    result_.records.push_back({intersect(round_outward({extent.Min.x, extent.Min.y,
                                                        extent.GetWidth(), extent.GetHeight()}),
                                         image()),
                               hash_of(vertices) ^ seed});
}

void DrawRecorder::note_solid(const Rect& rect) {
    const Rect visible = intersect(rect, image());
    if (visible.extent().area() > result_.solid.extent().area()) {
        result_.solid = visible;
    }
}

// A pixel is the same if the marks at each position are the same there.
Region differences(std::span<const DrawRecord> before, std::span<const DrawRecord> after) {
    const DrawRecord nothing;
    std::vector<Rect> changed;
    for (size_t i = 0; i < std::max(before.size(), after.size()); ++i) {
        const DrawRecord& old = i < before.size() ? before[i] : nothing;
        const DrawRecord& now = i < after.size() ? after[i] : nothing;
        if (old.stamp.bitmap && now.stamp.bitmap) {
            const std::vector<Rect> rects = differences(old.stamp, now.stamp).rects();
            changed.insert(changed.end(), rects.begin(), rects.end());
        } else if (old.hash != now.hash || old.bounds != now.bounds) {
            changed.insert(changed.end(), {old.bounds, now.bounds});
        }
    }
    return Region(changed);
}

}  // namespace vitrine::ui
