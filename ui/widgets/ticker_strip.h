#pragma once

#include <map>

#include "base/owned.h"
#include "ui/text/text_block.h"

namespace vitrine::ui {

// The text, measured in pieces so that only those in view are ever shaped again.
struct TickerLine {
    struct Piece {
        size_t begin;
        size_t size;
        double start;  // in reading order, in the layer's pixels
        double width;
    };

    std::string text;
    std::vector<Piece> pieces;
    double width = 0;
    bool rightward = false;
};

[[nodiscard]] TickerLine measure_ticker_line(std::string text, const TextStyle& style);

// A stretch of the endless tape, in pixels. Positions count in reading order.
struct TapeStretch {
    int64_t start;
    Extent size;
    int64_t period;
    double scale;
    bool mirrored;  // reading order runs from the right

    bool operator==(const TapeStretch&) const = default;
};

// Draws the text of one stretch a slice at a time, so that the work can be spread over many frames.
// The picture is the same however that is done.
class TickerStrip : NonCopyable {
public:
    // `line` must outlive it.
    TickerStrip(const TickerLine& line, TextStyle style, const TapeStretch& stretch);

    [[nodiscard]] const TapeStretch& stretch() const { return stretch_; }

    // Does nothing once all are drawn.
    void draw_next_slice();

    // Draws what is left, and then stamps all.
    void finish(DrawRecorder& recorder);

private:
    const TickerLine& line_;
    TextStyle style_;
    TapeStretch stretch_;
    int drawn_width_ = 0;
    std::vector<PlacedBitmap> stamps_;
    std::map<size_t, TextBlock> shaped_;  // by the start of the piece, until all slices are drawn
};

}  // namespace vitrine::ui
