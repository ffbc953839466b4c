#include "ui/scene/enclosure.h"

#include <algorithm>

#include "display/render_cpu/drawing.h"
#include "ui/paint/pixels.h"

namespace vitrine::ui {
namespace {

// A lone shape overlaps nothing, so it can be faded by its colour, and needs no bitmap.
bool is_lone_shape(std::span<const GroupMember> members) {
    const Recording& recording = *members.front().recording;
    return members.size() == 1 && members.front().groups.size() == 1 &&
           members.front().groups.front().outline.radius == 0 &&
           recording.drawing.bitmaps.empty() &&
           std::count_if(recording.records.begin(), recording.records.end(),
                         [](const DrawRecord& record) { return !record.bounds.empty(); }) == 1;
}

// The members share their groups up to the one at `depth`, which this paints.
PlacedBitmap paint_members(std::span<const GroupMember> members, size_t depth,
                           const DrawRecorder& image) {
    const PaintGroup& group = members.front().groups[depth];
    Rect area;
    for (const GroupMember& member : members) {
        area = enclose(area, member.recording->drawing.bounds);
    }
    if (area.empty() || group.opacity == 0) {
        return {};
    }

    Bitmap bitmap = Bitmap::transparent(area.extent());
    const cpu::Canvas canvas = cpu::Canvas(bitmap).moved(area.x, area.y);
    for (auto first = members.begin(); first != members.end();) {
        if (first->groups.size() == depth + 1) {
            cpu::paint_drawing(canvas, first->recording->drawing, nullptr);
            ++first;
            continue;
        }
        const auto end = std::find_if(first, members.end(), [&](const GroupMember& member) {
            return member.groups.size() == depth + 1 ||
                   member.groups[depth + 1].id != first->groups[depth + 1].id;
        });
        if (const PlacedBitmap inner = paint_members({first, end}, depth + 1, image);
            inner.bitmap) {
            lay_over(bitmap, *inner.bitmap, {inner.at.x - area.x, inner.at.y - area.y});
        }
        first = end;
    }

    if (group.outline.radius > 0) {
        round_corners(bitmap, translate(image.pixels(group.outline.box), -area.x, -area.y),
                      group.outline.radius * image.scale());
    }
    fade(bitmap, group.opacity);
    return {std::make_shared<const Bitmap>(std::move(bitmap)), area.origin()};
}

}  // namespace

// A node may have both kinds of group, and so has two ids.
Enclosure Enclosure::faded(uint64_t serial, double opacity) const {
    Enclosure inner = *this;
    inner.groups.push_back({2 * serial, opacity});
    return inner;
}

Enclosure Enclosure::clipped(uint64_t serial, const RoundedBox& outline) const {
    Enclosure inner = *this;
    inner.clip = clip ? intersect(*clip, outline.box) : outline.box;
    if (outline.radius > 0) {
        inner.groups.push_back({2 * serial + 1, 1, outline});
    }
    return inner;
}

double Enclosure::opacity() const {
    double product = 1;
    for (const PaintGroup& group : groups) {
        product *= group.opacity;
    }
    return product;
}

Recording paint_group(std::span<const GroupMember> members, const ImageMapping& mapping) {
    DrawRecorder recorder(mapping);
    if (is_lone_shape(members)) {
        const Drawing& drawing = members.front().recording->drawing;
        recorder.clip_to_pixels(drawing.bounds);
        recorder.copy(*drawing.list, nullptr, members.front().groups.front().opacity);
    } else {
        recorder.stamp(paint_members(members, 0, recorder));
    }
    return std::move(recorder).finish();
}

}  // namespace vitrine::ui
