#include "ui/widgets/ticker_strip.h"

#include <algorithm>
#include <cmath>

#include "base/unicode.h"
#include "ui/paint/shadow.h"

namespace vitrine::ui {
namespace {

size_t piece_size(std::string_view rest, size_t longest) {
    if (rest.size() <= longest) {
        return rest.size();
    }
    const size_t space = rest.rfind(' ', longest);
    return space != std::string_view::npos ? space + 1 : valid_utf8_length(rest.substr(0, longest));
}

}  // namespace

TickerLine measure_ticker_line(std::string text, const TextStyle& style) {
    TickerLine line{std::move(text)};
    const auto longest = static_cast<size_t>(std::clamp(100'000 / style.size, 16.0, 2000.0));
    for (size_t begin = 0; begin < line.text.size();) {
        const size_t size = piece_size(std::string_view(line.text).substr(begin), longest);
        const TextBlock block({line.text.substr(begin, size)}, style, 0, std::nullopt);
        line.rightward = begin == 0 ? block.is_right_to_left() : line.rightward;
        line.pieces.push_back({begin, size, line.width, block.width()});
        line.width += block.width();
        begin += size;
    }
    return line;
}

TickerStrip::TickerStrip(const TickerLine& line, TextStyle style, const TapeStretch& stretch)
    : line_(line), style_(std::move(style)), stretch_(stretch) {
    style_.size *= stretch.scale;
    style_.letter_spacing *= stretch.scale;
    if (style_.shadow) {
        style_.shadow = style_.shadow->scaled(stretch.scale);
    }
    style_.align = TextAlign::center;
}

// Each piece lands on the same whole pixel in every loop and every stretch, so there is no seam.
// Shadows of slices would show seams, so text with a shadow is one slice.
void TickerStrip::draw_next_slice() {
    const auto [strip_width, height] = stretch_.size;
    if (drawn_width_ >= strip_width) {
        return;
    }
    const Rect slice{drawn_width_, 0, style_.shadow ? strip_width : 256, height};
    DrawRecorder recorder({.size = stretch_.size});
    recorder.clip_to(to_box(slice));

    const auto overhang = static_cast<int64_t>(style_.size);
    for (int64_t loop = -stretch_.period - stretch_.start; loop < strip_width + overhang;
         loop += stretch_.period) {
        for (const TickerLine::Piece& piece : line_.pieces) {
            const int64_t from = loop + std::llround(piece.start * stretch_.scale) - overhang;
            const int64_t width = std::llround(piece.width * stretch_.scale) + 2 * overhang;
            const int64_t left = stretch_.mirrored ? strip_width - from - width : from;
            if (left >= slice.right() || left + width <= slice.x) {
                continue;
            }
            const Box box = to_box({static_cast<int>(left), 0, static_cast<int>(width), height});
            const auto shaped = shaped_.try_emplace(
                piece.begin, StyledText{line_.text.substr(piece.begin, piece.size)}, style_,
                box.width, box.height);
            stamps_.push_back(shaped.first->second.paint(recorder, box));
        }
    }
    drawn_width_ = slice.right();
    if (drawn_width_ >= strip_width) {
        shaped_.clear();
    }
}

void TickerStrip::finish(DrawRecorder& recorder) {
    while (drawn_width_ < stretch_.size.width) {
        draw_next_slice();
    }
    for (const PlacedBitmap& stamp : stamps_) {
        if (style_.shadow) {
            draw_stamp_shadow(recorder, stamp, *style_.shadow);
        }
        recorder.stamp(stamp);
    }
}

}  // namespace vitrine::ui
