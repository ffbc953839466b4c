#include <algorithm>
#include <cmath>

#include "ui/model/widget.h"
#include "ui/widgets/ticker_strip.h"

namespace vitrine::ui {
namespace {

// The widest image that the planes of most boards take.
constexpr int widest_strip = 4096;

// What a ticker keeps from step to step.
struct Tape {
    TickerLine line;
    uint64_t revision = 0;  // of the line
    Dependencies dependencies;
    TapeStretch stretch{};              // what its image holds
    std::unique_ptr<TickerStrip> next;  // the stretch after that, as far as it is drawn
};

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
        const TickerLine& line = tape.line;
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
        const TapeStretch& stretch = tape.stretch =
            TapeStretch{position / lead * lead,
                        {view.width + static_cast<int>(lead) - 1, view.height},
                        still ? INT32_MAX : period,
                        scale,
                        mirrored};
        if (!still && lead < period) {
            draw_ahead(tape, lead);
        }
        const auto offset =
            static_cast<int>(mirrored ? lead - 1 - position % lead : position % lead);

        sink.sprites.push_back({
            .all = to_box(whole(stretch.size)),
            .src = to_box({offset, 0, view.width, view.height}),
            .dst = box,
            .density = 1,
            .draw = [this](DrawRecorder& recorder,
                           DrawContext& drawing) { draw_stretch(drawing.state<Tape>(), recorder); },
            .version = tape.revision << 32 ^ static_cast<uint64_t>(stretch.start),
        });
    }

private:
    enum class Heading { by_text, left, right };

    // Each step draws a slice of the next stretch, so that no step has to draw all of it. One that
    // is about to be shown is left for `draw_stretch`.
    void draw_ahead(Tape& tape, int64_t lead) const {
        TapeStretch next = tape.stretch;
        next.start = next.start + lead < next.period ? next.start + lead : 0;
        if (tape.next && tape.next->stretch() == tape.stretch) {
            return;
        }
        if (tape.next && tape.next->stretch() == next) {
            tape.next->draw_next_slice();
        } else {
            tape.next = std::make_unique<TickerStrip>(tape.line, style_, next);
        }
    }

    void draw_stretch(Tape& tape, DrawRecorder& recorder) const {
        if (tape.next && tape.next->stretch() == tape.stretch) {
            std::exchange(tape.next, nullptr)->finish(recorder);
        } else {
            TickerStrip(tape.line, style_, tape.stretch).finish(recorder);
        }
    }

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
                tape.next.reset();
                tape.line = measure_ticker_line(std::move(text), style_);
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
