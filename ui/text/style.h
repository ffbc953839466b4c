#pragma once

#include "ui/style/shadow.h"

namespace vitrine::ui {

struct Font {
    std::string typed = "Noto Sans";
    std::string family = "Noto Sans";  // as fontconfig knows it
};

// `start` and `end` follow the direction of the text.
enum class TextAlign { start, left, center, right, end, justify };

struct TextStyle {
    Font font;
    double size = 48;
    Color color = white;
    int weight = 400;
    bool italic = false;
    TextAlign align = TextAlign::start;
    Alignment valign = 0;
    bool wrap = true;
    bool ellipsis = true;
    bool shrink = false;
    double min_size = 8;
    std::optional<double> line_height;
    double letter_spacing = 0;
    bool tabular = false;
    std::string language;
    std::optional<Shadow> shadow;
};

// How a part of a text differs from the whole.
struct SpanStyle {
    std::optional<Font> font;
    std::optional<double> size;
    std::optional<Color> color;
    std::optional<int> weight;
    std::optional<bool> italic;
    std::optional<bool> underline;
    std::optional<bool> strike;
};

[[nodiscard]] yaml::Keys text_style_keys(TextStyle& style);
[[nodiscard]] yaml::Keys span_style_keys(SpanStyle& style);

}  // namespace vitrine::ui
