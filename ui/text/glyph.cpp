#include "ui/text/glyph.h"

#include <pango/pangocairo.h>

#include <algorithm>
#include <map>
#include <span>

#include "base/owned.h"
#include "ui/paint/cairo_canvas.h"

namespace vitrine::ui {
namespace {

std::span<PangoGlyphInfo> glyphs_of(const PangoGlyphItem& run) {
    return {run.glyphs->glyphs, static_cast<size_t>(run.glyphs->num_glyphs)};
}

bool has_color_glyphs(const PangoGlyphItem& run) {
    return std::ranges::any_of(glyphs_of(run),
                               [](const PangoGlyphInfo& info) { return info.attr.is_color != 0; });
}

Color color_of(const PangoGlyphItem& run, Color color) {
    const auto narrow = [](int level) { return static_cast<uint8_t>(level / 257); };
    for (const GSList* link = run.item->analysis.extra_attrs; link != nullptr; link = link->next) {
        const auto* const attribute = static_cast<const PangoAttribute*>(link->data);
        if (attribute->klass->type == PANGO_ATTR_FOREGROUND_ALPHA) {
            color.alpha = narrow(static_cast<const PangoAttrInt*>(link->data)->value);
        } else if (attribute->klass->type == PANGO_ATTR_FOREGROUND) {
            const PangoColor& own = static_cast<const PangoAttrColor*>(link->data)->color;
            color = {narrow(own.red), narrow(own.green), narrow(own.blue), color.alpha};
        }
    }
    return color;
}

struct TranslucentRun {
    PangoGlyphItem* run;
    Owned<PangoGlyphString, pango_glyph_string_free> glyphs;  // those that were taken out of it
    double x;
    Color opaque;
};

}  // namespace

void set_source(cairo_t* cairo, Color color) {
    cairo_set_source_rgba(cairo, color.red / 255.0, color.green / 255.0, color.blue / 255.0,
                          color.alpha / 255.0);
}

// Cairo draws colour glyphs, such as emoji, without regard to the source's alpha. So translucent
// ones are taken out of the line, and drawn in a group that is then blended.
void show_line(cairo_t* cairo, PangoLayoutLine& line, double x, double y, Color color) {
    std::map<uint8_t, std::vector<TranslucentRun>> by_alpha;
    int pen = 0;
    for (const GSList* link = line.runs; link != nullptr; link = link->next) {
        auto& run = *static_cast<PangoGlyphItem*>(link->data);
        if (const Color own = color_of(run, color); own.alpha < 255 && has_color_glyphs(run)) {
            TranslucentRun& taken = by_alpha[own.alpha].emplace_back();
            taken = {&run, {}, x + pango_units_to_double(pen), {own.red, own.green, own.blue, 255}};
            taken.glyphs.reset(pango_glyph_string_copy(run.glyphs));
            for (PangoGlyphInfo& info : glyphs_of(run)) {
                info.glyph = PANGO_GLYPH_EMPTY;
            }
        }
        pen += pango_glyph_string_get_width(run.glyphs);
    }
    set_source(cairo, color);
    cairo_move_to(cairo, x, y);
    pango_cairo_show_layout_line(cairo, &line);

    for (const auto& [alpha, runs] : by_alpha) {
        cairo_push_group(cairo);
        for (const TranslucentRun& taken : runs) {
            std::copy_n(taken.glyphs->glyphs, taken.glyphs->num_glyphs, taken.run->glyphs->glyphs);
            set_source(cairo, taken.opaque);
            cairo_move_to(cairo, taken.x, y);
            pango_cairo_show_glyph_string(cairo, taken.run->item->analysis.font, taken.run->glyphs);
        }
        cairo_pop_group_to_source(cairo);
        cairo_paint_with_alpha(cairo, alpha / 255.0);
    }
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
