#include "display/frame/bitmap.h"

#include <algorithm>
#include <utility>

namespace vitrine {
namespace {

// Changes nearer than this share a box.
constexpr int cluster_gap = 12;

// Row `y` of `area`, which holds the stamp.
void read_row(const PlacedBitmap& stamp, const Rect& area, int y, std::vector<uint32_t>& row) {
    std::fill(row.begin(), row.end(), 0);
    if (const Rect rect = stamp.rect(); y >= rect.y && y < rect.bottom()) {
        std::copy_n(stamp.bitmap->row(y - rect.y), rect.width, row.begin() + (rect.x - area.x));
    }
}

// The rows that changed in one column.
struct Span {
    int top = 0;
    int bottom = 0;
};

void close_band(std::vector<Span>& columns, int left, std::vector<Rect>& boxes) {
    Rect box;
    for (int x = 0; x < std::ssize(columns); ++x) {
        const Span span = std::exchange(columns[x], {});
        if (span.top == span.bottom) {
            continue;
        }
        if (!box.empty() && left + x - box.right() >= cluster_gap) {
            boxes.push_back(std::exchange(box, {}));
        }
        box = enclose(box, from_edges(left + x, span.top, left + x + 1, span.bottom));
    }
    boxes.push_back(box);
}

}  // namespace

Bitmap Bitmap::transparent(Extent size) {
    return {size, std::vector<uint32_t>(size.area())};
}

bool Bitmap::is_opaque() const {
    return std::all_of(pixels.begin(), pixels.end(),
                       [](uint32_t pixel) { return pixel >> 24 == 0xff; });
}

void Bitmap::lay_over_black() {
    for (uint32_t& pixel : pixels) {
        pixel |= 0xff000000;
    }
}

Region differences(const PlacedBitmap& a, const PlacedBitmap& b) {
    if (a.bitmap == b.bitmap && a.at == b.at) {
        return {};
    }
    const Rect area = enclose(a.rect(), b.rect());
    std::vector<uint32_t> row_a(area.width);
    std::vector<uint32_t> row_b(area.width);
    std::vector<Span> columns(area.width);
    std::vector<Rect> boxes;

    int last_changed_row = area.y;
    for (int y = area.y; y < area.bottom(); ++y) {
        read_row(a, area, y, row_a);
        read_row(b, area, y, row_b);
        if (row_a == row_b) {
            continue;
        }
        if (y - std::exchange(last_changed_row, y) > cluster_gap) {
            close_band(columns, area.x, boxes);
        }
        for (int x = 0; x < area.width; ++x) {
            if (Span& span = columns[x]; row_a[x] != row_b[x]) {
                span = {span.top == span.bottom ? y : span.top, y + 1};
            }
        }
    }
    close_band(columns, area.x, boxes);
    return Region(boxes);
}

}  // namespace vitrine
