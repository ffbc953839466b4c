#include "ui/text/glyph.h"

#include <pango/pangocairo.h>

#include "ui/paint/cairo_canvas.h"

namespace vitrine::ui {

void set_source(cairo_t* cairo, Color color) {
    cairo_set_source_rgba(cairo, color.red / 255.0, color.green / 255.0, color.blue / 255.0,
                          color.alpha / 255.0);
}

Rect ink_of(const Glyph& glyph, double scale) {
    PangoRectangle ink{};
    pango_font_get_glyph_extents(glyph.font.get(), glyph.id, &ink, nullptr);
    const double unit = scale / PANGO_SCALE;
    return round_outward({ink.x * unit, ink.y * unit, ink.width * unit, ink.height * unit});
}

PlacedBitmap paint_glyph(const Glyph& glyph, double scale, Color color) {
    const Rect area = ink_of(glyph, scale);
    if (area.empty()) {
        return {};
    }
    PangoGlyphInfo info{.glyph = glyph.id};
    int cluster = 0;
    PangoGlyphString alone{.num_glyphs = 1, .glyphs = &info, .log_clusters = &cluster};

    Bitmap bitmap = paint_with_cairo(area.extent(), [&](cairo_t* cairo) {
        cairo_translate(cairo, -area.x, -area.y);
        cairo_scale(cairo, scale, scale);
        set_source(cairo, color);
        pango_cairo_show_glyph_string(cairo, glyph.font.get(), &alone);
    });
    return {std::make_shared<const Bitmap>(std::move(bitmap)), area.origin()};
}

}  // namespace vitrine::ui
