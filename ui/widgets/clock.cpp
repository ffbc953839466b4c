#include "ui/text/digit_cache.h"
#include "ui/model/widget.h"

namespace vitrine::ui {
namespace {

class ClockWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("format", format_, time_pattern(),
                       "As for strftime; `%-d` drops a leading zero"),
                   key("timezone", zone_, time_zone(), "Default: the layout's"),
                   key("locale", locale_, locale(), "Default: the layout's"),
               } +
               text_style_keys(style_);
    }

    void check(const yaml::Node& /*node*/, yaml::Report& /*report*/) override {
        shows_seconds_ =
            Locale().next_change(format_, Time(), TimeZone()) < Time() + std::chrono::minutes(1);
    }

    [[nodiscard]] std::optional<double> natural_height(double width) const override {
        const std::string sample = locale_.value_or(Locale()).format(format_, Time(), TimeZone());
        return TextBlock({sample}, style_, width, std::nullopt).height();
    }

    void draw(Sketch& sketch, const Box& box, Moment& moment) const override {
        const TimeZone& zone = zone_ ? *zone_ : moment.zone();
        const Locale& language = locale_ ? *locale_ : moment.locale();
        const std::string text = language.format(format_, moment.now, zone);
        if (shows_seconds_) {
            readout_.draw(sketch, box, text, style_);
        } else {
            draw_text(sketch, box, text, style_);
        }
        moment.expect(language.next_change(format_, moment.now, zone));
    }

private:
    std::string format_ = "%H:%M";
    std::optional<TimeZone> zone_;
    std::optional<Locale> locale_;
    TextStyle style_{.wrap = false, .ellipsis = false, .tabular = true};
    bool shows_seconds_ = false;
    mutable Readout readout_;
};

}  // namespace

extern const WidgetType clock_widget{"clock",
                                     "The time or the date. It wakes only when its text changes.",
                                     make_widget<ClockWidget>};

}  // namespace vitrine::ui
