#pragma once

#include "ui/model/layout_context.h"

// How rows, columns and grids divide what does not fit into pages.
namespace vitrine::ui {

// What a child of a row or a column, or a line of a grid, takes of its container's length.
struct Track {
    Length length;  // a percentage is of what the gaps leave
    bool is_on_every_page = false;
};

struct Paging {
    Duration page_time = std::chrono::seconds(8);

    struct Choice {
        size_t begin = 0;  // the tracks in this range are on the page, besides those on every page
        size_t end = 0;
        int64_t page_count = 1;
    };

    // Fills each page in turn with as many tracks as fit into `length`, but at least one and at
    // most `most`, and returns the page whose turn it is.
    [[nodiscard]] Choice choose(std::span<const Track> tracks, double length, double gap,
                                size_t most, LayoutContext& layout) const;
};

[[nodiscard]] yaml::Key page_time_key(Paging& paging);

// The child's `height` in a container, with `auto` measured for `width`. It must have one.
[[nodiscard]] Length stated_height(LayoutItem& child, double width, LayoutContext& layout);

// Reports the keys that have no meaning in a container that places its children itself.
void check_flow_child(const Element& child, std::string_view container, yaml::Report& report);

}  // namespace vitrine::ui
