#pragma once

#include <cairo.h>

#include "base/owned.h"
#include "display/frame/bitmap.h"

namespace vitrine::ui {

// A transparent bitmap, once `paint` has drawn on it.
template <class Paint>
[[nodiscard]] Bitmap paint_with_cairo(Extent size, const Paint& paint) {
    Bitmap bitmap = Bitmap::transparent(size);
    const Owned<cairo_surface_t, cairo_surface_destroy> surface(cairo_image_surface_create_for_data(
        reinterpret_cast<unsigned char*>(bitmap.pixels.data()), CAIRO_FORMAT_ARGB32, size.width,
        size.height, size.width * static_cast<int>(sizeof(uint32_t))));
    paint(Owned<cairo_t, cairo_destroy>(cairo_create(surface.get())).get());
    cairo_surface_finish(surface.get());
    return bitmap;
}

}  // namespace vitrine::ui
