#include "ui/model/widget.h"
#include "ui/text/digit_cache.h"

namespace vitrine::ui {
namespace {

class ClockWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("format", format_, time_pattern(),
                       "How the time is written, in the codes of strftime. `%-d` drops a leading "
                       "zero"),
                   key("timezone", zone_, time_zone(),
                       "The time zone to show. Default: the layout's"),
                   key("locale", locale_, locale(),
                       "The language of the names of days and months. Default: the layout's"),
               } +
               text_style_keys(style_);
    }

    void check(const yaml::Node& /*node*/, yaml::Report& /*report*/) override {
        shows_seconds_ =
            Locale().next_change(format_, Time(), TimeZone()) < Time() + std::chrono::minutes(1);
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& /*layout*/) const override {
        const std::string sample = locale_.value_or(Locale()).format(format_, Time(), TimeZone());
        return TextBlock({sample}, style_, width, std::nullopt).height();
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const TimeZone& zone = zone_ ? *zone_ : context.zone();
        const Locale& language = locale_ ? *locale_ : context.locale();
        const std::string text = language.format(format_, context.now, zone);
        if (shows_seconds_) {
            context.state<DigitCache>().draw(recorder, box, text, style_);
        } else {
            draw_text(recorder, box, text, style_);
        }
        context.expect(language.next_change(format_, context.now, zone));
    }

    [[nodiscard]] std::string describe_cut_text(const Box& box,
                                                EvalContext& context) const override {
        const std::string text = locale_.value_or(context.locale())
                                     .format(format_, context.now, zone_.value_or(context.zone()));
        return TextBlock({text}, style_, box.width, box.height).describe_cut(box, true);
    }

private:
    std::string format_ = "%H:%M";
    std::optional<TimeZone> zone_;
    std::optional<Locale> locale_;
    TextStyle style_{.wrap = false, .ellipsis = false, .tabular = true};
    bool shows_seconds_ = false;
};

}  // namespace

extern const WidgetType clock_widget =
    widget_type<ClockWidget>("clock", "The time or the date. It wakes only when its text changes.");

}  // namespace vitrine::ui
