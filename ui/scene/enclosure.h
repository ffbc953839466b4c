#pragma once

#include "ui/model/widget.h"

namespace vitrine::ui {

// Widgets that are painted together into one bitmap, which is then faded or has its corners
// rounded. So a faded card does not show its own background through its text.
struct PaintGroup {
    uint64_t id = 0;
    double opacity = 1;
    RoundedBox outline;  // has no effect without a radius

    bool operator==(const PaintGroup&) const = default;
};

// What a widget's own `opacity`, and the containers around it, do to its drawing.
struct Enclosure {
    std::optional<Box> clip;
    std::vector<PaintGroup> groups;  // outermost first

    // `serial` is that of the node that has the opacity, or that clips its children.
    [[nodiscard]] Enclosure faded(uint64_t serial, double opacity) const;
    [[nodiscard]] Enclosure clipped(uint64_t serial, const RoundedBox& outline) const;

    // The product of all groups' opacities.
    [[nodiscard]] double opacity() const;

    bool operator==(const Enclosure&) const = default;
};

// One widget of a group, with what it drew on the upright image.
struct GroupMember {
    std::span<const PaintGroup> groups;
    const Recording* recording;
};

// Paints widgets that have the same outermost group, bottom first, and returns one drawing.
[[nodiscard]] Recording paint_group(std::span<const GroupMember> members,
                                    const ImageMapping& mapping);

[[nodiscard]] inline ImageMapping upright(const ImageMapping& mapping) {
    return {mapping.to_image, mapping.size};
}

}  // namespace vitrine::ui
