#include "ui/model/when.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "ui/expr/eval_context.h"

namespace vitrine::ui {
namespace {

using std::chrono::local_days;

// The two sides of "a to b", "a..b" or "a - b"; both the whole text if it is no range.
std::pair<std::string_view, std::string_view> split_range(std::string_view text, bool bare_hyphen) {
    for (const std::string_view link :
         {" to ", "..", "\u2013", "\u2014", " - ", bare_hyphen ? "-" : " - "}) {
        if (const size_t at = text.find(link); at != std::string_view::npos) {
            return {trim(text.substr(0, at)), trim(text.substr(at + link.size()))};
        }
    }
    return {trim(text), trim(text)};
}

void add_days(std::bitset<7>& days, const yaml::Node& node) {
    const std::string text =
        lowercase(yaml::read_scalar(node, "days such as [mon, wed] or mon-fri"));
    for (std::string_view part : split(text, ',')) {
        part = trim(part) == "weekdays" ? "mon-fri" : part;
        part = trim(part).starts_with("weekend") ? "sat-sun" : part;
        const auto [from, to] = split_range(part, true);
        const std::optional<int> first = weekday_named(from);
        const std::optional<int> last = weekday_named(to);
        if (!first || !last) {
            yaml::reject(node, "days such as mon, friday, mon-fri or weekends");
        }
        for (int step = 0; step <= (*last - *first + 7) % 7; ++step) {
            days.set((*first + step) % 7);
        }
    }
}

yaml::ValueType<std::bitset<7>> weekdays() {
    return {"days",
            [](const yaml::Node& node, yaml::Report&) {
                std::bitset<7> days;
                if (node.type != yaml::Node::Type::list) {
                    add_days(days, node);
                }
                for (const yaml::NodePtr& item : node.items) {
                    add_days(days, *item);
                }
                return days;
            },
            [](yaml::Json& json, const std::bitset<7>& days) {
                constexpr std::array names{"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
                yaml::start_list(json);
                for (size_t day = 0; day < names.size(); ++day) {
                    if (days[day]) {
                        yaml::print_text(yaml::append_to(json), names[day]);
                    }
                }
            },
            yaml::schema(R"({"type": ["string", "array"]})")};
}

Hours read_hours(const yaml::Node& node, yaml::Report& /*report*/) {
    const auto [from, to] = split_range(node.text, true);
    const std::optional<Duration> start = parse_time_of_day(from);
    const std::optional<Duration> end = parse_time_of_day(to);
    if (!start || !end || from.data() == to.data() || *start >= std::chrono::days(1)) {
        yaml::reject(node,
                     R"(a span of the day, such as "09:00-17:30", "16:00-01:00" or "9am-5pm")");
    }
    return {node.text, *start, *end};
}

Dates read_dates(const yaml::Node& node, yaml::Report& /*report*/) {
    const auto [from, to] = split_range(node.text, false);
    const auto parse_day = [&](std::string_view text,
                               bool yearly) -> std::optional<std::chrono::year_month_day> {
        const bool named = std::any_of(text.begin(), text.end(),
                                       [](unsigned char letter) { return std::isalpha(letter); });
        const std::optional<DateTime> date =
            parse_date(yearly ? fmt::format("{} 2000", text) : std::string(text));
        return date && !date->time_of_day && (named || !yearly) ? std::optional(date->date)
                                                                : std::nullopt;
    };
    for (const bool yearly : {false, true}) {
        const auto first = parse_day(from, yearly);
        const auto last = parse_day(to, yearly);
        if (first && last && (yearly || *first <= *last)) {
            return {node.text, *first, *last, yearly};
        }
    }
    if (!parse_date(from) && parse_date(from, DateOrder::day_first)) {
        throw BadInput(
            node.location,
            fmt::format("{} is ambiguous; write the year first, as in 2026-02-01", quote(from)));
    }
    yaml::reject(node,
                 "a date or a range, earlier first: 2026-12-24, 2026-12-01 to 2026-12-24, or 1 Dec "
                 "to 6 Jan");
}

template <class T>
yaml::ValueType<std::vector<T>> spans(const char* name,
                                      T (*read)(const yaml::Node&, yaml::Report&)) {
    return yaml::one_or_many(yaml::ValueType<T>{
        name, read, [](yaml::Json& json, const T& span) { yaml::print_text(json, span.typed); },
        yaml::text().schema});
}

bool includes(const Dates& dates, std::chrono::year_month_day day) {
    if (!dates.yearly) {
        return dates.first <= day && day <= dates.last;
    }
    const auto in_year = [](std::chrono::year_month_day date) { return date.month() / date.day(); };
    const bool after_first = in_year(day) >= in_year(dates.first);
    const bool before_last = in_year(day) <= in_year(dates.last);
    return dates.first <= dates.last ? after_first && before_last : after_first || before_last;
}

bool starts_on(const Condition& condition, local_days day) {
    const auto covers = [&](const Dates& dates) {
        return includes(dates, std::chrono::year_month_day(day));
    };
    return (!condition.days || (*condition.days)[std::chrono::weekday(day).iso_encoding() - 1]) &&
           (condition.dates.empty() ||
            std::any_of(condition.dates.begin(), condition.dates.end(), covers));
}

// Slots become spans of real time, so that neither clock change makes one play twice or not at all.
bool is_scheduled(const Condition& condition, EvalContext& context) {
    using std::chrono::days;
    static const std::vector<Hours> all_day{{}};
    const TimeZone& zone = context.zone();
    const local_days today = zone.day_at(context.now);

    bool scheduled = false;
    context.expect_content_change(zone.first_instant(today + days(1)));
    for (const local_days day : {today - days(1), today}) {
        for (const Hours& hours : condition.hours.empty() ? all_day : condition.hours) {
            if (starts_on(condition, day)) {
                const Duration length =
                    hours.end - hours.start + days(hours.end <= hours.start ? 1 : 0);
                const Time start = zone.first_instant(day + hours.start);
                Time end = zone.first_instant(day + hours.start + length);
                end = end == start ? start + length : end;  // all of it lay in the skipped hour
                context.expect_content_change(start);
                context.expect_content_change(end);
                scheduled = scheduled || (start <= context.now && context.now < end);
            }
        }
    }
    return scheduled;
}

}  // namespace

bool When::holds(EvalContext& context) const {
    return conditions.empty() ||
           std::any_of(conditions.begin(), conditions.end(), [&](const Condition& condition) {
               const bool has_schedule =
                   condition.days || !condition.hours.empty() || !condition.dates.empty();
               return (!has_schedule ||
                       (context.time_is_valid() && is_scheduled(condition, context))) &&
                      (!condition.data || condition.data->holds(context));
           });
}

yaml::Keys condition_keys(Condition& condition) {
    return {
        key("days", condition.days, weekdays(),
            "The days of the week on which it holds, such as `[fri]`, `mon-fri` or `weekends`"),
        key("time", condition.hours, spans("span", read_hours),
            "The hours in which it holds. A range such as `\"16:00-01:00\"` runs into the next "
            "day"),
        key("dates", condition.dates, spans("range", read_dates),
            "The dates on which it holds, such as `2026-12-01 to 2026-12-24`, or `1 Dec to 6 Jan` "
            "for every year"),
        key("if", condition.data, expression(),
            "An expression that must be true, such as `alerts.count > 0`"),
    };
}

// "{{ x }}" is short for { if: x }.
yaml::ValueType<When> when() {
    const auto many = yaml::one_or_many(yaml::record("condition", "a condition", condition_keys));
    return {many.name,
            [read = many.read](const yaml::Node& node, yaml::Report& report) {
                if (node.text.find("{{") != std::string::npos) {
                    return When{{{.data = expression().read(node, report)}}};
                }
                return When{read(node, report)};
            },
            [print = many.print](yaml::Json& json, const When& value) {
                if (!value.conditions.empty()) {
                    print(json, value.conditions);
                }
            },
            many.schema, true};
}

}  // namespace vitrine::ui
