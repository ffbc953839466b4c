#pragma once

#include "display/frame/bitmap.h"

namespace vitrine::cpu {

// Takes a point of a canvas to (xx * x + xy * y + x0, yx * x + yy * y + y0) in a texture.
struct Affine {
    double xx = 1;
    double xy = 0;
    double x0 = 0;
    double yx = 0;
    double yy = 1;
    double y0 = 0;
};

// Part of a bitmap, as it is laid onto a canvas. Beyond its edges, they are repeated.
struct Texture {
    const Bitmap& bitmap;
    Rect src;
    Affine map;  // counts from the corner of `src`
    bool smooth = false;
    double opacity = 1;
};

// A window onto premultiplied 0xAARRGGBB pixels in ordinary memory. Blending reads them, so only
// what just writes may be given one of a scanout buffer. It does not own them.
class Canvas {
public:
    // `corner` is the pixel at the top left of `area`; `stride` is in pixels.
    Canvas(uint32_t* corner, int stride, const Rect& area)
        : corner_(corner), stride_(stride), area_(area) {}
    explicit Canvas(Bitmap& bitmap)
        : Canvas(bitmap.pixels.data(), bitmap.size.width, whole(bitmap.size)) {}

    [[nodiscard]] const Rect& area() const { return area_; }
    [[nodiscard]] int stride() const { return stride_; }
    [[nodiscard]] uint32_t* at(int x, int y) const {
        return corner_ + ptrdiff_t{y - area_.y} * stride_ + (x - area_.x);
    }

    [[nodiscard]] Canvas clipped(const Rect& rect) const;

    // The same pixels, under other coordinates.
    [[nodiscard]] Canvas moved(int dx, int dy) const {
        return {corner_, stride_, translate(area_, dx, dy)};
    }

    // Each of these covers the whole area.
    void fill(uint32_t colour) const;
    void blend(uint32_t colour) const;
    void blend(const Texture& texture) const;

private:
    uint32_t* corner_;
    int stride_;
    Rect area_;
};

// Memory that is written and never read, as write-combined scanout buffers must be.
struct Target {
    std::byte* pixels = nullptr;
    Extent size;
    int pitch = 0;  // in bytes
    bool rgb565 = false;
    bool by_coverage = false;  // its plane multiplies the colours by their alpha itself

    // Copies the canvas to the same coordinates here.
    void write(const Canvas& canvas) const;
};

}  // namespace vitrine::cpu
