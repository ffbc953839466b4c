#include "ui/text/text_block.h"

#include <pango/pangocairo.h>

#include <cmath>

#include "base/owned.h"
#include "ui/text/fonts.h"

namespace vitrine::ui {
namespace {

int to_pango(double pixels) {
    constexpr double largest = 1 << 20;
    return pango_units_from_double(std::min(pixels, largest));
}

Box from_pango(const PangoRectangle& rect) {
    return {pango_units_to_double(rect.x), pango_units_to_double(rect.y),
            pango_units_to_double(rect.width), pango_units_to_double(rect.height)};
}

// A YAML block scalar ends in a line break that its author does not mean to show.
std::string_view without_last_break(std::string_view text) {
    return text.substr(0, text.size() - (text.ends_with('\n') ? 1 : 0));
}

}  // namespace

TextBlock::TextBlock(const std::string& text, const TextStyle& style, double width,
                     std::optional<double> height)
    : style_(style), layout_(pango_layout_new(text_context()), g_object_unref) {
    PangoLayout* const layout = layout_.get();
    const std::string_view shown = without_last_break(text);
    pango_layout_set_text(layout, shown.data(), static_cast<int>(shown.size()));
    pango_layout_set_width(layout, style.wrap ? to_pango(width) : -1);
    set_size(style.size);

    if (style.shrink && height) {
        shrink_to(width, *height);
    }
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);

    // A height of -1 allows each paragraph one line.
    if (style.ellipsis && (height || !style.wrap) && !fits(width, height.value_or(INFINITY))) {
        pango_layout_set_width(layout, to_pango(width));
        pango_layout_set_height(layout, style.wrap ? to_pango(*height) : -1);
        pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    }
    align_in(width);
}

double TextBlock::height() const {
    return std::ceil(logical_box().height);
}

void TextBlock::draw(Sketch& sketch, const Box& box) const {
    const double scale = sketch.scale();
    const Rect frame = sketch.pixels(box);

    // Many lines that overflow keep their first in view. One line keeps its alignment.
    const double slack = box.height - logical_box().height;
    const bool one_line = pango_layout_get_line_count(layout_.get()) == 1;
    const double top = (one_line ? slack : std::max(slack, 0.0)) * style_.valign;
    const Transform to_image{scale, scale, frame.x + shift_ * scale, frame.y + top * scale};

    PangoRectangle ink{};
    pango_layout_get_extents(layout_.get(), &ink, nullptr);
    const Rect inked = round_outward(to_image.apply(from_pango(ink)));
    constexpr int margin = 2;  // for glyphs that land on whole pixels
    const Rect padded{inked.x - margin, inked.y - margin, inked.width + 2 * margin,
                      inked.height + 2 * margin};
    const Rect area = intersect(intersect(padded, frame), sketch.image());
    if (area.empty() || ink.width == 0) {
        sketch.stamp({});
        return;
    }

    auto bitmap = std::make_shared<Bitmap>(Bitmap::transparent(area.extent()));
    const Owned<cairo_surface_t, cairo_surface_destroy> surface(cairo_image_surface_create_for_data(
        reinterpret_cast<unsigned char*>(bitmap->pixels.data()), CAIRO_FORMAT_ARGB32, area.width,
        area.height, area.width * static_cast<int>(sizeof(uint32_t))));
    const Owned<cairo_t, cairo_destroy> cairo(cairo_create(surface.get()));
    cairo_translate(cairo.get(), to_image.offset_x - area.x, to_image.offset_y - area.y);
    cairo_scale(cairo.get(), scale, scale);
    const Color ink_color = style_.color;
    cairo_set_source_rgba(cairo.get(), ink_color.red / 255.0, ink_color.green / 255.0,
                          ink_color.blue / 255.0, ink_color.alpha / 255.0);
    pango_cairo_show_layout(cairo.get(), layout_.get());
    cairo_surface_finish(surface.get());
    sketch.stamp({std::move(bitmap), area.origin()});
}

void TextBlock::set_size(double size) {
    const Owned<PangoFontDescription, pango_font_description_free> font(
        pango_font_description_new());
    pango_font_description_set_family(font.get(), style_.font.family.c_str());
    pango_font_description_set_absolute_size(font.get(), size * PANGO_SCALE);
    pango_font_description_set_weight(font.get(), static_cast<PangoWeight>(style_.weight));
    pango_font_description_set_style(font.get(),
                                     style_.italic ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL);
    pango_layout_set_font_description(layout_.get(), font.get());

    const Owned<PangoAttrList, pango_attr_list_unref> attributes(pango_attr_list_new());
    const auto add = [&](PangoAttribute* attribute) {
        pango_attr_list_insert(attributes.get(), attribute);
    };
    if (style_.line_height) {
        add(pango_attr_line_height_new_absolute(to_pango(*style_.line_height * size)));
    }
    if (style_.letter_spacing != 0) {
        add(pango_attr_letter_spacing_new(to_pango(style_.letter_spacing * size / style_.size)));
    }
    if (style_.tabular) {
        add(pango_attr_font_features_new("tnum"));
    }
    if (!style_.language.empty()) {
        add(pango_attr_language_new(pango_language_from_string(style_.language.c_str())));
    }
    pango_layout_set_attributes(layout_.get(), attributes.get());
}

Box TextBlock::logical_box() const {
    PangoRectangle logical{};
    pango_layout_get_extents(layout_.get(), nullptr, &logical);
    return from_pango(logical);
}

bool TextBlock::fits(double width, double height) const {
    constexpr double tolerance = 0.01;
    const Box needed = logical_box();
    return needed.width <= width + tolerance && needed.height <= height + tolerance;
}

// Lines break only between words here, so a word that is too long shrinks the text and stays whole.
void TextBlock::shrink_to(double width, double height) {
    if (fits(width, height)) {
        return;
    }
    double fitting = std::min(style_.min_size, style_.size);
    double too_large = style_.size;
    while (too_large - fitting > 0.5) {
        const double size = (fitting + too_large) / 2;
        set_size(size);
        (fits(width, height) ? fitting : too_large) = size;
    }
    set_size(fitting);
}

// To Pango, "left" is the side on which a paragraph starts.
void TextBlock::align_in(double width) {
    PangoLayout* const layout = layout_.get();
    const PangoLayoutLine* const first = pango_layout_get_line_readonly(layout, 0);
    const bool leftward = first->resolved_dir == PANGO_DIRECTION_RTL;
    const TextAlign align = style_.align;
    const bool at_end =
        align == TextAlign::end || align == (leftward ? TextAlign::left : TextAlign::right);

    if (pango_layout_get_width(layout) < 0) {
        const double natural = std::ceil(logical_box().width) + 1;
        const double side =
            align == TextAlign::center ? 0.5 : static_cast<double>(at_end != leftward);
        pango_layout_set_width(layout, to_pango(natural));
        shift_ = (width - natural) * side;
    }
    pango_layout_set_justify(layout, align == TextAlign::justify ? TRUE : FALSE);
    if (align == TextAlign::center) {
        pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
    } else if (at_end) {
        pango_layout_set_alignment(layout, PANGO_ALIGN_RIGHT);
    }
}

void draw_text(Sketch& sketch, const Box& box, const std::string& text, const TextStyle& style) {
    TextBlock(text, style, box.width, box.height).draw(sketch, box);
}

}  // namespace vitrine::ui
