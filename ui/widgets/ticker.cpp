#include <algorithm>
#include <cmath>

#include "base/unicode.h"
#include "ui/model/widget.h"
#include "ui/text/text_block.h"

namespace vitrine::ui {
namespace {

// The widest image that the planes of most boards take.
constexpr int widest_strip = 4096;

// The text, measured in pieces so that only those in view are ever shaped again.
struct Line {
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

size_t piece_size(std::string_view rest, size_t longest) {
    if (rest.size() <= longest) {
        return rest.size();
    }
    const size_t space = rest.rfind(' ', longest);
    return space != std::string_view::npos ? space + 1 : valid_utf8_length(rest.substr(0, longest));
}

Line measure_line(std::string text, const TextStyle& style) {
    Line line{std::move(text)};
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

// A stretch of the endless tape, in pixels. Positions count in reading order.
struct Stretch {
    int64_t start;
    Extent size;
    int64_t period;
    double scale;
    bool mirrored;  // reading order runs from the right
};

// What a ticker keeps from step to step.
struct Tape {
    Line line;
    uint64_t revision = 0;  // of the line
    Dependencies dependencies;
    Stretch stretch{};  // what its image holds
};

// Each piece lands on the same whole pixel in every loop and every stretch, so there is no seam.
void draw_stretch(DrawRecorder& recorder, const Line& line, TextStyle style,
                  const Stretch& stretch) {
    style.size *= stretch.scale;
    style.letter_spacing *= stretch.scale;
    if (style.shadow) {
        style.shadow = style.shadow->scaled(stretch.scale);
    }
    style.align = TextAlign::center;
    const auto overhang = static_cast<int64_t>(style.size);

    for (int64_t loop = -stretch.period - stretch.start; loop < stretch.size.width + overhang;
         loop += stretch.period) {
        for (const Line::Piece& piece : line.pieces) {
            const int64_t from = loop + std::llround(piece.start * stretch.scale) - overhang;
            const int64_t width = std::llround(piece.width * stretch.scale) + 2 * overhang;
            if (from < stretch.size.width && from + width > 0) {
                const auto left =
                    static_cast<int>(stretch.mirrored ? stretch.size.width - from - width : from);
                draw_text(recorder, to_box({left, 0, static_cast<int>(width), stretch.size.height}),
                          line.text.substr(piece.begin, piece.size), style);
            }
        }
    }
}

class TickerWidget : public MovingWidget {
public:
    yaml::Keys keys() override {
        const auto direction = yaml::choice<Heading>(
            {{"auto", Heading::by_text}, {"left", Heading::left}, {"right", Heading::right}});
        yaml::Keys style = text_style_keys(style_);
        std::erase_if(style, [](const yaml::Key& one) {
            return one.name == "align" || one.name == "wrap" || one.name == "ellipsis" ||
                   one.name == "shrink" || one.name == "min_size";
        });
        return yaml::Keys{
                   key("text", text_, text_template(),
                       "The text to scroll, which may have any length. Line breaks become spaces")
                       .required(),
                   key("speed", speed_, yaml::number(1, 10'000),
                       "The speed in pixels a second. A multiple of the refresh rate is smoothest"),
                   key("gap", gap_, yaml::number(0, yaml::max_side),
                       "The space between the text's end and its next start"),
                   key("direction", heading_, direction,
                       "The way that the text moves. With `auto` it moves left, unless it is "
                       "written from right to left"),
               } +
               style;
    }

    [[nodiscard]] WidgetTraits traits() const override { return {.fills_its_box = true}; }

    void emit_sprites(const Box& box, SpriteSink& sink, DrawContext& context) const override {
        const Extent view = round_edges(sink.to_screen.apply(box)).extent();
        if (whole(view).empty() || context.is_prefetch) {
            return;
        }
        Tape& tape = context.state<Tape>();
        refresh_line(tape, context);
        const Line& line = tape.line;
        const double scale = sink.to_screen.scale_y;
        const int64_t period = std::max<int64_t>(std::llround((line.width + gap_) * scale), 16);
        const bool still =
            line.text.empty() || (!context.may_move() && line.width * scale <= view.width);

        // The image holds the view and as much more of the loop as it can, and is drawn again only
        // when the view reaches its end.
        const int room =
            std::min(sink.max_side, std::max(widest_strip, view.width * 3 / 2)) - view.width;
        const int64_t lead = still ? 1 : std::clamp<int64_t>(room, 1, period);
        const int64_t position = still ? 0 : position_at(period, view.width, scale, context);
        const bool mirrored =
            heading_ == Heading::by_text ? line.rightward : heading_ == Heading::right;
        const Stretch& stretch = tape.stretch =
            Stretch{position / lead * lead,
                    {view.width + static_cast<int>(lead) - 1, view.height},
                    still ? INT32_MAX : period,
                    scale,
                    mirrored};
        const auto offset =
            static_cast<int>(mirrored ? lead - 1 - position % lead : position % lead);

        sink.sprites.push_back({
            .all = to_box(whole(stretch.size)),
            .src = to_box({offset, 0, view.width, view.height}),
            .dst = box,
            .density = 1,
            .draw =
                [this](DrawRecorder& recorder, DrawContext& drawing) {
                    const Tape& current = drawing.state<Tape>();
                    draw_stretch(recorder, current.line, style_, current.stretch);
                },
            .version = tape.revision << 32 ^ static_cast<uint64_t>(stretch.start),
        });
    }

private:
    enum class Heading { by_text, left, right };

    // Without motion it jumps by most of the view, as often as scrolling would have taken.
    [[nodiscard]] int64_t position_at(int64_t period, int view_width, double scale,
                                      DrawContext& context) const {
        const int64_t stride = context.may_move() ? 1 : std::max(view_width * 4 / 5, 1);
        const auto stride_ns = std::max<int64_t>(
            std::llround(1e9 * static_cast<double>(stride) / (speed_ * scale)), 1);
        const int64_t strides = (period + stride - 1) / stride;

        // In microseconds a loop is a whole number, so the sum neither drifts nor overflows.
        const Duration loop(std::max<int64_t>(strides * stride_ns / 1000, 1));
        const Time start = period_start(context.now, loop);
        const int64_t taken =
            std::min((context.now - start).count() * 1000 / stride_ns, strides - 1);
        context.expect(start + std::min(Duration(((taken + 1) * stride_ns + 999) / 1000), loop));
        return taken * stride;
    }

    // This is asked at every refresh, so the text is worked out only when it may have changed.
    void refresh_line(Tape& tape, EvalContext& context) const {
        context.refresh(tape.dependencies, context.scope(), [&](EvalContext& inner) {
            std::string text = text_.text(inner);
            std::replace_if(
                text.begin(), text.end(),
                [](char letter) { return letter == '\n' || letter == '\r' || letter == '\t'; },
                ' ');
            if (tape.line.text != text) {
                tape.line = measure_line(std::move(text), style_);
                ++tape.revision;
            }
        });
    }

    Template text_;
    double speed_ = 120;
    double gap_ = 120;
    Heading heading_ = Heading::by_text;
    TextStyle style_{.valign = 0.5, .wrap = false, .ellipsis = false};
};

}  // namespace

extern const WidgetType ticker_widget = widget_type<TickerWidget>(
    "ticker",
    "A line that scrolls. It is painted once and moved by its plane, so it is never aligned, "
    "wrapped, shrunk or cut short.");

}  // namespace vitrine::ui
