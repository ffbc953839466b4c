#pragma once

#include <cstdint>
#include <string>

namespace vitrine {

struct Point {
    int x = 0;
    int y = 0;

    bool operator==(const Point&) const = default;
};

struct Extent {
    int width = 0;
    int height = 0;

    [[nodiscard]] int64_t area() const { return int64_t{width} * height; }
    [[nodiscard]] bool fits_in(Extent other) const {
        return width <= other.width && height <= other.height;
    }

    bool operator==(const Extent&) const = default;
};

// Whole pixels; the right and bottom edges are exclusive.
struct Rect {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;

    [[nodiscard]] int right() const { return x + width; }
    [[nodiscard]] int bottom() const { return y + height; }
    [[nodiscard]] Point origin() const { return {x, y}; }
    [[nodiscard]] Extent extent() const { return {width, height}; }
    [[nodiscard]] bool empty() const { return width <= 0 || height <= 0; }
    [[nodiscard]] bool contains(const Rect& other) const;

    bool operator==(const Rect&) const = default;
};

// A rectangle before it is rounded to pixels.
struct Box {
    double x = 0;
    double y = 0;
    double width = 0;
    double height = 0;

    [[nodiscard]] double right() const { return x + width; }
    [[nodiscard]] double bottom() const { return y + height; }

    bool operator==(const Box&) const = default;
};

// Maps a point p of one space to p * scale + offset in another.
struct Transform {
    double scale_x = 1;
    double scale_y = 1;
    double offset_x = 0;
    double offset_y = 0;

    [[nodiscard]] static Transform between(const Box& from, const Box& to);
    [[nodiscard]] Box apply(const Box& box) const;

    bool operator==(const Transform&) const = default;
};

struct Mode {
    Extent size;
    int refresh_mhz = 0;  // 59940 for 59.94 Hz; 0 in a wish for any rate

    bool operator==(const Mode&) const = default;
};

[[nodiscard]] Rect whole(Extent extent);
[[nodiscard]] Rect from_edges(int left, int top, int right, int bottom);
[[nodiscard]] Rect intersect(const Rect& a, const Rect& b);
[[nodiscard]] inline bool overlap(const Rect& a, const Rect& b) {
    return a.y < b.bottom() && b.y < a.bottom() && a.x < b.right() && b.x < a.right() &&
           !a.empty() && !b.empty();
}
[[nodiscard]] Rect enclose(const Rect& a, const Rect& b);  // ignores an empty one
[[nodiscard]] Rect translate(const Rect& rect, int dx, int dy);

[[nodiscard]] Box intersect(const Box& a, const Box& b);
[[nodiscard]] Box to_box(const Rect& rect);

// Rounds the edges and derives the size, so that boxes that touch still touch.
[[nodiscard]] Rect round_edges(const Box& box);
[[nodiscard]] Rect round_outward(const Box& box);

[[nodiscard]] std::string to_string(Extent extent);     // "1920x1080"
[[nodiscard]] std::string to_string(const Rect& rect);  // "[80, 320, 900, 600]"
[[nodiscard]] std::string to_string(const Mode& mode);  // "1920x1080@59.94"

}  // namespace vitrine
