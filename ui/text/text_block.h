#pragma once

#include "ui/paint/draw_recorder.h"
#include "ui/text/glyph.h"
#include "ui/text/style.h"

struct _PangoLayout;  // NOLINT(bugprone-reserved-identifier): Pango's own name

namespace vitrine::ui {

// Shaping a paragraph takes time that grows faster than its length. Longer data is cut short.
inline constexpr int max_block_characters = 20'000;

// Plain text, and how some stretches of it differ from the block's style.
struct StyledText {
    struct Stretch {
        size_t begin;
        size_t end;
        const SpanStyle* style;
    };

    std::string text;
    std::vector<Stretch> stretches;

    void append(const std::string& more, const SpanStyle& style) {
        stretches.push_back({text.size(), text.size() + more.size(), &style});
        text += more;
    }
};

// Text that is shaped and broken into lines, measured in a layer's pixels.
class TextBlock {
public:
    // Without a height, nothing is shrunk or left out.
    TextBlock(StyledText text, const TextStyle& style, double width, std::optional<double> height);

    [[nodiscard]] double width() const { return logical_box().width; }
    [[nodiscard]] double height() const;
    [[nodiscard]] bool is_right_to_left() const;

    // Draws it in `box`, which has the width that it was made for, and only its shadow outside.
    void draw(DrawRecorder& recorder, const Box& box) const;
    [[nodiscard]] PlacedBitmap paint(const DrawRecorder& recorder, const Box& box) const;

    // Says in a sentence what `draw` leaves out, or returns "". An ellipsis counts only if
    // `ellipsis_is_wanted` is false.
    [[nodiscard]] std::string describe_cut(const Box& box, bool ellipsis_is_wanted = false) const;

    // Returns the glyphs of 0 to 9 as they would be drawn, and leaves gaps in their places.
    [[nodiscard]] std::vector<Glyph> take_digits(const DrawRecorder& recorder, const Box& box);

private:
    [[nodiscard]] double top_in(const Box& box) const;
    [[nodiscard]] Transform to_image_of(const DrawRecorder& recorder, const Box& box) const;
    void set_size(double size);
    [[nodiscard]] Box logical_box() const;
    [[nodiscard]] bool fits(double width, double height) const;
    void shrink_to(double width, double height);
    void ellipsise(double width, double height);

    StyledText text_;
    const TextStyle& style_;
    std::shared_ptr<_PangoLayout> layout_;
    bool lacks_paragraphs_ = false;  // `ellipsise` has cut some off
};

void draw_text(DrawRecorder& recorder, const Box& box, const std::string& text,
               const TextStyle& style);

}  // namespace vitrine::ui
