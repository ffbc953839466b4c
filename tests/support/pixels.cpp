#include "tests/support/pixels.h"

#include <algorithm>

namespace vitrine::test {

Bitmap filled(Extent size, uint32_t colour) {
    return {size, std::vector(size.area(), colour)};
}

Bitmap with(Bitmap bitmap, const Rect& rect, uint32_t colour) {
    for (int y = rect.y; y < rect.bottom(); ++y) {
        std::fill_n(bitmap.row(y) + rect.x, rect.width, colour);
    }
    return bitmap;
}

// By whole quarters, with none of the product's code.
Bitmap turned(const Bitmap& bitmap, Rotation rotation) {
    Bitmap result = bitmap;
    for (int quarter = 0; quarter < static_cast<int>(rotation); ++quarter) {
        const Bitmap before = result;
        result.size = {before.size.height, before.size.width};
        for (int y = 0; y < before.size.height; ++y) {
            for (int x = 0; x < before.size.width; ++x) {
                result.row(x)[before.size.height - 1 - y] = before.row(y)[x];
            }
        }
    }
    return result;
}

Bitmap cropped(const Bitmap& bitmap, const Rect& rect) {
    Bitmap result = Bitmap::transparent(rect.extent());
    for (int y = 0; y < rect.height; ++y) {
        std::copy_n(bitmap.row(rect.y + y) + rect.x, rect.width, result.row(y));
    }
    return result;
}

Region where(const Bitmap& bitmap, uint32_t colour) {
    std::vector<Rect> pixels;
    for (int y = 0; y < bitmap.size.height; ++y) {
        for (int x = 0; x < bitmap.size.width; ++x) {
            if (bitmap.row(y)[x] == colour) {
                pixels.push_back({x, y, 1, 1});
            }
        }
    }
    return Region(pixels);
}

int largest_difference(const Bitmap& a, const Bitmap& b) {
    if (a.size != b.size) {
        return 256;
    }
    int largest = 0;
    for (size_t i = 0; i < a.pixels.size(); ++i) {
        for (int shift = 0; a.pixels[i] != b.pixels[i] && shift < 32; shift += 8) {
            const auto level = [&](uint32_t pixel) {
                return static_cast<int>((pixel >> shift) & 0xff);
            };
            largest = std::max(largest, std::abs(level(a.pixels[i]) - level(b.pixels[i])));
        }
    }
    return largest;
}

}  // namespace vitrine::test
