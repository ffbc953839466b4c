#pragma once

#include "ui/scene/sketch.h"
#include "ui/text/style.h"

struct _PangoLayout;  // NOLINT(bugprone-reserved-identifier): Pango's own name

namespace vitrine::ui {

// Shaping a paragraph takes time that grows faster than its length.
inline constexpr int max_block_characters = 20'000;

// Text that is shaped and broken into lines, measured in a layer's pixels.
class TextBlock {
public:
    // Without a height, nothing is shrunk or left out for want of one.
    TextBlock(const std::string& text, const TextStyle& style, double width,
              std::optional<double> height);

    [[nodiscard]] double height() const;

    // Draws it in `box`, which has the width that it was made for, and nothing outside that.
    void draw(Sketch& sketch, const Box& box) const;

private:
    void set_size(double size);
    [[nodiscard]] Box logical_box() const;
    [[nodiscard]] bool fits(double width, double height) const;
    void shrink_to(double width, double height);
    void align_in(double width);

    const TextStyle& style_;
    std::shared_ptr<_PangoLayout> layout_;
    double shift_ = 0;  // of a line that overflows, to keep its alignment
};

void draw_text(Sketch& sketch, const Box& box, const std::string& text, const TextStyle& style);

}  // namespace vitrine::ui
