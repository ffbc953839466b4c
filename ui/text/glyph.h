#pragma once

#include "display/frame/bitmap.h"
#include "ui/style/values.h"

// NOLINTBEGIN(bugprone-reserved-identifier): the libraries' own names
struct _PangoFont;
struct _PangoLayoutLine;
struct _cairo;
// NOLINTEND(bugprone-reserved-identifier)

namespace vitrine::ui {

// One shape of a font, taken out of a block of text.
struct Glyph {
    std::shared_ptr<_PangoFont> font;
    uint32_t id = 0;
    size_t index = 0;  // of the byte that it stands for
    Point origin;      // on the baseline, in the image
    int advance = 0;   // in Pango's units
};

void set_source(_cairo* cairo, Color color);

// Draws a line whose baseline starts at (x, y). Its spans may have colours other than `color`.
void show_line(_cairo* cairo, _PangoLayoutLine& line, double x, double y, Color color);

// Both are relative to the glyph's origin, in pixels of the image.
[[nodiscard]] Rect ink_of(const Glyph& glyph, double scale);
[[nodiscard]] PlacedBitmap paint_glyph(const Glyph& glyph, double scale, Color color);

}  // namespace vitrine::ui
