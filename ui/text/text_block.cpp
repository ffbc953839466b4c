#include "ui/text/text_block.h"

#include <fmt/core.h>
#include <pango/pangocairo.h>

#include <cmath>

#include "base/owned.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "ui/paint/cairo_canvas.h"
#include "ui/paint/shadow.h"
#include "ui/text/fonts.h"

namespace vitrine::ui {
namespace {

constexpr double fit_tolerance = 0.01;

int to_pango(double pixels) {
    constexpr double largest = 1 << 20;
    return pango_units_from_double(std::clamp(pixels, -largest, largest));
}

Box from_pango(const PangoRectangle& rect) {
    return {pango_units_to_double(rect.x), pango_units_to_double(rect.y),
            pango_units_to_double(rect.width), pango_units_to_double(rect.height)};
}

// A YAML block scalar ends in a line break that its author does not mean to show.
void trim_text(std::string& text) {
    text.resize(valid_utf8_length(text));
    if (count_characters(text) > max_block_characters) {
        text.resize(g_utf8_offset_to_pointer(text.c_str(), max_block_characters) - text.c_str());
    }
    text.resize(text.size() - (text.ends_with('\n') ? 1 : 0));
}

struct PlacedLine {
    PangoLayoutLine* line;
    Box logical;  // in the block
    double baseline;
};

// Pango's own "left" is the side on which a paragraph starts, so lines are aligned here.
std::vector<PlacedLine> place_lines(PangoLayout* layout, TextAlign align, double width) {
    std::vector<PlacedLine> lines;
    const Owned<PangoLayoutIter, pango_layout_iter_free> cursor(pango_layout_get_iter(layout));
    do {
        PangoLayoutLine* const line = pango_layout_iter_get_line_readonly(cursor.get());
        PangoRectangle logical{};
        pango_layout_iter_get_line_extents(cursor.get(), nullptr, &logical);

        const bool starts_right = line->resolved_dir == PANGO_DIRECTION_RTL;
        const bool at_right =
            align == TextAlign::right ||
            (align != TextAlign::left && starts_right != (align == TextAlign::end));
        Box box = from_pango(logical);
        box.x = (width - box.width) *
                (align == TextAlign::center ? 0.5 : static_cast<double>(at_right));
        lines.push_back(
            {line, box, pango_units_to_double(pango_layout_iter_get_baseline(cursor.get()))});
    } while (pango_layout_iter_next_line(cursor.get()) != FALSE);
    return lines;
}

// Cairo 1.18 would put a baseline between rows, and then shave the top off its glyphs.
double baseline_row(const PlacedLine& placed, const Transform& to_image) {
    return std::floor(to_image.offset_y + placed.baseline * to_image.scale_y + 0.5);
}

struct PlacedDigit {
    PangoGlyphInfo* info;
    PangoFont* font;
    size_t index;  // in the text
    Point origin;  // in the image
};

// Moves each of 0 to 9 onto a whole pixel, where Cairo 1.18 would use quarters of one. A digit then
// looks the same wherever it stands, and whether it is drawn alone or with its line.
std::vector<PlacedDigit> snap_digits(PangoLayout* layout, const std::vector<PlacedLine>& lines,
                                     const Transform& to_image, const std::string& text) {
    pango_layout_get_lines(layout);  // tells Pango that we may change them

    std::vector<PlacedDigit> digits;
    for (const PlacedLine& placed : lines) {
        int pen = 0;
        for (const GSList* link = placed.line->runs; link != nullptr; link = link->next) {
            const auto& run = *static_cast<const PangoGlyphItem*>(link->data);
            for (int i = 0; i < run.glyphs->num_glyphs; ++i) {
                PangoGlyphInfo& info = run.glyphs->glyphs[i];
                const size_t index = run.item->offset + run.glyphs->log_clusters[i];
                const double along = pango_units_to_double(pen + info.geometry.x_offset);
                pen += info.geometry.width;
                if (index >= text.size() || !g_ascii_isdigit(text[index]) ||
                    run.item->analysis.font == nullptr) {
                    continue;
                }
                const double x = to_image.offset_x + (placed.logical.x + along) * to_image.scale_x;
                const double y = baseline_row(placed, to_image) +
                                 pango_units_to_double(info.geometry.y_offset) * to_image.scale_y;
                const Point origin{static_cast<int>(std::floor(x + 0.5)),
                                   static_cast<int>(std::floor(y + 0.5))};
                info.geometry.x_offset += to_pango((origin.x - x) / to_image.scale_x);
                digits.push_back({&info, run.item->analysis.font, index, origin});
            }
        }
    }
    return digits;
}

// Sizes in `span` are multiplied by `factor`.
std::vector<PangoAttribute*> attributes_of(const SpanStyle& span, double factor) {
    std::vector<PangoAttribute*> made;
    if (span.font) {
        made.push_back(pango_attr_family_new(span.font->family.c_str()));
    }
    if (span.size) {
        made.push_back(pango_attr_size_new_absolute(to_pango(*span.size * factor)));
    }
    if (span.color) {
        const auto wide = [](uint8_t level) { return static_cast<guint16>(level * 257); };
        made.push_back(pango_attr_foreground_new(wide(span.color->red), wide(span.color->green),
                                                 wide(span.color->blue)));
        made.push_back(
            pango_attr_foreground_alpha_new(std::max<guint16>(wide(span.color->alpha), 1)));
    }
    if (span.weight) {
        made.push_back(pango_attr_weight_new(static_cast<PangoWeight>(*span.weight)));
    }
    if (span.italic) {
        made.push_back(
            pango_attr_style_new(*span.italic ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL));
    }
    if (span.underline.value_or(false)) {
        made.push_back(pango_attr_underline_new(PANGO_UNDERLINE_SINGLE));
    }
    if (span.strike.value_or(false)) {
        made.push_back(pango_attr_strikethrough_new(TRUE));
    }
    return made;
}

}  // namespace

TextBlock::TextBlock(StyledText text, const TextStyle& style, double width,
                     std::optional<double> height)
    : text_(std::move(text)),
      style_(style),
      layout_(pango_layout_new(text_context()), g_object_unref) {
    trim_text(text_.text);
    pango_layout_set_text(layout_.get(), text_.text.c_str(), -1);
    pango_layout_set_width(layout_.get(), style.wrap ? to_pango(width) : -1);
    pango_layout_set_justify(layout_.get(), style.align == TextAlign::justify ? TRUE : FALSE);
    set_size(style.size);

    if (style.shrink && height) {
        shrink_to(width, *height);
    }
    pango_layout_set_wrap(layout_.get(), PANGO_WRAP_WORD_CHAR);
    if (style.ellipsis && height && !fits(width, *height)) {
        ellipsise(width, *height);
    }
}

double TextBlock::height() const {
    return std::ceil(logical_box().height);
}

bool TextBlock::is_right_to_left() const {
    return pango_layout_get_line_readonly(layout_.get(), 0)->resolved_dir == PANGO_DIRECTION_RTL;
}

void TextBlock::draw(DrawRecorder& recorder, const Box& box) const {
    PlacedBitmap glyphs = paint(recorder, box);
    if (style_.shadow) {
        draw_stamp_shadow(recorder, glyphs, *style_.shadow);
    }
    recorder.stamp(std::move(glyphs));
}

// A box may be lower than a line, as long as it holds the glyphs, so this measures their ink.
std::string TextBlock::describe_cut(const Box& box, bool ellipsis_is_wanted) const {
    constexpr double unnoticed = 1.5;  // pixels
    const auto sentence = [&](const std::string& what) {
        return fmt::format("the text {} does not fit its {:.0f}x{:.0f} box, and {}",
                           quote(text_.text), box.width, box.height, what);
    };
    if (!ellipsis_is_wanted &&
        (lacks_paragraphs_ || pango_layout_is_ellipsized(layout_.get()) != FALSE)) {
        return sentence(fmt::format(
            "ends in an ellipsis; give it more room, {}, or accept it with ellipsis: true",
            style_.shrink ? "lower its min_size" : "set shrink: true"));
    }

    PangoRectangle extents{};
    pango_layout_get_extents(layout_.get(), &extents, nullptr);
    const Box ink = from_pango(extents);
    const double top = top_in(box) + ink.y;
    const double lost = std::max(-top, 0.0) + std::max(top + ink.height - box.height, 0.0);
    if (ink.height > 0 && lost > unnoticed) {
        return sentence(fmt::format("loses {:.0f} pixels of its height", lost));
    }
    return fits(box.width + unnoticed, INFINITY) ? "" : sentence("is cut off at the side");
}

PlacedBitmap TextBlock::paint(const DrawRecorder& recorder, const Box& box) const {
    const double scale = recorder.scale();
    const Rect frame = recorder.pixels(box);
    const std::vector<PlacedLine> lines = place_lines(layout_.get(), style_.align, box.width);
    const Transform to_image = to_image_of(recorder, box);
    if (style_.tabular) {
        snap_digits(layout_.get(), lines, to_image, text_.text);
    }

    Rect inked;
    for (const PlacedLine& placed : lines) {
        PangoRectangle ink{};
        pango_layout_line_get_extents(placed.line, &ink, nullptr);
        const Box shifted =
            Transform{1, 1, placed.logical.x, placed.baseline}.apply(from_pango(ink));
        inked = ink.width > 0 ? enclose(inked, round_outward(to_image.apply(shifted))) : inked;
    }
    constexpr int margin = 2;  // for glyphs that land on whole pixels
    const Rect padded{inked.x - margin, inked.y - margin, inked.width + 2 * margin,
                      inked.height + 2 * margin};
    const Rect area = intersect(intersect(padded, frame), recorder.image());
    if (area.empty() || inked.empty()) {
        return {};
    }

    Bitmap bitmap = paint_with_cairo(area.extent(), [&](cairo_t* cairo) {
        cairo_translate(cairo, to_image.offset_x - area.x, to_image.offset_y - area.y);
        cairo_scale(cairo, scale, scale);
        for (const PlacedLine& placed : lines) {
            const double row = baseline_row(placed, to_image);
            show_line(cairo, *placed.line, placed.logical.x, (row - to_image.offset_y) / scale,
                      style_.color);
        }
    });
    return {std::make_shared<const Bitmap>(std::move(bitmap)), area.origin()};
}

std::vector<Glyph> TextBlock::take_digits(const DrawRecorder& recorder, const Box& box) {
    const std::vector<PlacedLine> lines = place_lines(layout_.get(), style_.align, box.width);
    std::vector<Glyph> glyphs;
    for (const PlacedDigit& digit :
         snap_digits(layout_.get(), lines, to_image_of(recorder, box), text_.text)) {
        glyphs.push_back({
            {g_object_ref(digit.font), g_object_unref},
            std::exchange(digit.info->glyph, PANGO_GLYPH_EMPTY),
            digit.index,
            digit.origin,
            digit.info->geometry.width,
        });
    }
    return glyphs;
}

// Many lines that overflow keep their first in view. One line keeps its alignment.
double TextBlock::top_in(const Box& box) const {
    const double slack = box.height - logical_box().height;
    const bool one_line = pango_layout_get_line_count(layout_.get()) == 1;
    return (one_line ? slack : std::max(slack, 0.0)) * style_.valign;
}

Transform TextBlock::to_image_of(const DrawRecorder& recorder, const Box& box) const {
    const double scale = recorder.scale();
    const Rect frame = recorder.pixels(box);
    return {scale, scale, static_cast<double>(frame.x), frame.y + top_in(box) * scale};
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
    for (const StyledText::Stretch& stretch : text_.stretches) {
        for (PangoAttribute* attribute : attributes_of(*stretch.style, size / style_.size)) {
            attribute->start_index = stretch.begin;
            attribute->end_index = stretch.end;
            add(attribute);
        }
    }
    pango_layout_set_attributes(layout_.get(), attributes.get());
}

Box TextBlock::logical_box() const {
    PangoRectangle logical{};
    pango_layout_get_extents(layout_.get(), nullptr, &logical);
    return from_pango(logical);
}

bool TextBlock::fits(double width, double height) const {
    double widest = 0;
    for (const PlacedLine& placed : place_lines(layout_.get(), TextAlign::left, width)) {
        widest = std::max(widest, placed.logical.width);
    }
    return widest <= width + fit_tolerance && logical_box().height <= height + fit_tolerance;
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

// Pango shortens only within a paragraph, so the paragraphs that follow the last line that fits are
// cut off here. A height of -1 allows each paragraph one line.
void TextBlock::ellipsise(double width, double height) {
    const std::vector<PlacedLine> lines = place_lines(layout_.get(), TextAlign::left, width);
    size_t shown = 1;
    while (shown < lines.size() && lines[shown].logical.bottom() <= height + fit_tolerance) {
        ++shown;
    }
    const size_t end = text_.text.find('\n', lines[shown - 1].line->start_index);
    if (end != std::string::npos && shown < lines.size()) {
        pango_layout_set_text(layout_.get(), (text_.text.substr(0, end) + "\u2026").c_str(), -1);
        lacks_paragraphs_ = true;
    }
    pango_layout_set_width(layout_.get(), to_pango(width));
    pango_layout_set_height(layout_.get(), style_.wrap ? to_pango(height) : -1);
    pango_layout_set_ellipsize(layout_.get(), PANGO_ELLIPSIZE_END);
}

void draw_text(DrawRecorder& recorder, const Box& box, const std::string& text,
               const TextStyle& style) {
    TextBlock({text}, style, box.width, box.height).draw(recorder, box);
}

}  // namespace vitrine::ui
