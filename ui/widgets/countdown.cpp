#include <fmt/core.h>

#include "base/strings.h"
#include "ui/model/widget.h"
#include "ui/text/digit_cache.h"

namespace vitrine::ui {
namespace {

constexpr std::string_view unit_letters = "dHMS";
constexpr std::array<int64_t, 4> unit_seconds{86'400, 3600, 60, 1};

// A countdown's format, in pieces.
struct Field {
    std::string literal;
    std::optional<size_t> unit;
    bool padded = true;
};

std::vector<Field> parse_fields(std::string_view format, const FileLocation& location) {
    std::vector<Field> fields(1);
    for (size_t at = 0; at < format.size(); ++at) {
        if (format[at] != '%' || format.substr(at).starts_with("%%")) {
            fields.back().literal += format[at];
            at += format[at] == '%' ? 1 : 0;
            continue;
        }
        fields.back().padded = !format.substr(at).starts_with("%-");
        at += fields.back().padded ? 1 : 2;
        fields.back().unit =
            at < format.size() ? unit_letters.find(format[at]) : std::string_view::npos;
        if (fields.back().unit == std::string_view::npos) {
            throw BadInput(location, "format: a countdown knows %d, %H, %M, %S and %%");
        }
        fields.emplace_back();
    }
    return fields;
}

class CountdownWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("to", target_, text_template(),
                       "The moment to count down to: a date and time, a time of today, or a "
                       "placeholder such as `{{ next.start }}`")
                       .required(),
                   key("format", format_, yaml::text(),
                       "How the time left is written, with `%d`, `%H`, `%M` and `%S`. The largest "
                       "unit that is used includes all larger ones, and `%-H` drops a leading "
                       "zero"),
                   key("done", done_, text_template(),
                       "The text that is shown once the time has come. Default: zeros"),
               } +
               text_style_keys(style_);
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override {
        fields_ = parse_fields(format_, yaml::location_of(node, "format"));
        if (target_.parts.size() == 1 && !parse_date(target_.typed) &&
            !parse_time_of_day(target_.typed)) {
            yaml::reject(*node.find("to"),
                         "a time such as 2026-12-31 23:59 or 17:00, with the year first");
        }
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& /*layout*/) const override {
        return TextBlock({"0"}, style_, width, std::nullopt).height();
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::optional<Time> target = target_of(context);
        if (target && *target <= context.now && done_) {
            draw_text(recorder, box, done_->text(context), style_);
        } else if (target) {
            context.state<DigitCache>().draw(recorder, box, remaining(*target, context), style_);
        }
    }

    [[nodiscard]] std::string describe_cut_text(const Box& box,
                                                EvalContext& context) const override {
        const std::string text = remaining(target_of(context).value_or(context.now), context);
        return TextBlock({text}, style_, box.width, box.height).describe_cut(box, true);
    }

private:
    // A lone placeholder keeps its value's seconds and zone, which its text would lose.
    [[nodiscard]] std::optional<Time> target_of(EvalContext& context) const {
        const bool lone = target_.parts.size() == 2 && target_.parts[0].term.value.text.empty();
        return time_of(
            lone ? target_.parts[1].value(context) : Value::of_text(target_.text(context)),
            context);
    }

    // It rounds up, and so shows zero only when the time has come.
    [[nodiscard]] std::string remaining(Time target, EvalContext& context) const {
        std::array<bool, 4> shown{};
        int64_t step = unit_seconds.front();
        for (const Field& field : fields_) {
            if (field.unit) {
                shown.at(*field.unit) = true;
                step = std::min(step, unit_seconds.at(*field.unit));
            }
        }
        const std::chrono::seconds unit(step);
        const int64_t steps =
            std::max<int64_t>((target - context.now + unit - Duration(1)) / unit, 0);
        context.expect(steps > 0 ? target - (steps - 1) * unit : never);

        std::array<int64_t, 4> counts{};
        int64_t left = steps * step;
        for (size_t i = 0; i < counts.size(); ++i) {
            counts[i] = shown[i] ? left / unit_seconds[i] : 0;
            left -= counts[i] * unit_seconds[i];
        }
        std::string text;
        for (const Field& field : fields_) {
            text += field.literal;
            text += field.unit ? fmt::format("{:0{}}", counts.at(*field.unit),
                                             field.padded && field.unit != 0 ? 2 : 1)
                               : "";
        }
        return text;
    }

    Template target_;
    std::string format_ = "%H:%M:%S";
    std::optional<Template> done_;
    TextStyle style_{.wrap = false, .ellipsis = false, .tabular = true};
    std::vector<Field> fields_;
};

}  // namespace

extern const WidgetType countdown_widget =
    widget_type<CountdownWidget>("countdown", "The time that is left until a moment.");

}  // namespace vitrine::ui
