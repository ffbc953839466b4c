#include "ui/formats/ics_rule.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <map>

#include "base/strings.h"
#include "ui/formats/ics_syntax.h"

// A rule cuts time into periods of its frequency, and uses every INTERVAL-th. A period's candidates
// are those of its days that pass all filters, each at every time of day that the rule names.
// BYSETPOS then picks among them.
namespace vitrine::ui {
namespace {

using Frequency = RecurrenceRule::Frequency;
using std::chrono::sys_days;
using std::chrono::year_month_day;

constexpr std::array<std::string_view, 7> frequency_names{"secondly", "minutely", "hourly", "daily",
                                                          "weekly",   "monthly",  "yearly"};
constexpr std::array<std::string_view, 7> weekday_codes{"mo", "tu", "we", "th", "fr", "sa", "su"};

// No period is longer than this.
int64_t period_seconds(Frequency frequency) {
    constexpr std::array<int64_t, 7> lengths{
        1, 60, 3600, day_seconds, 7 * day_seconds, 31 * day_seconds, 371 * day_seconds};
    return lengths.at(static_cast<size_t>(frequency));
}

sys_days date_at(WallSeconds wall) {
    return std::chrono::floor<std::chrono::days>(
        std::chrono::sys_seconds(std::chrono::seconds(wall)));
}

WallSeconds midnight_of(sys_days day) {
    return day.time_since_epoch().count() * day_seconds;
}

int weekday_number(sys_days day) {
    return static_cast<int>(std::chrono::weekday(day).iso_encoding()) - 1;
}

sys_days start_of_week(sys_days day, int week_start) {
    return day - std::chrono::days((weekday_number(day) - week_start + 7) % 7);
}

// Week 1 is the first with four days of the year.
sys_days start_of_week_one(std::chrono::year year, int week_start) {
    return start_of_week(year / 1 / 4, week_start);
}

std::chrono::year year_of_week(sys_days day, int week_start) {
    return year_month_day(start_of_week(day, week_start) + std::chrono::days(3)).year();
}

std::optional<int> index_of_name(std::span<const std::string_view> names, std::string_view name) {
    const auto found = std::ranges::find(names, name);
    return found != names.end() ? std::optional(static_cast<int>(found - names.begin()))
                                : std::nullopt;
}

// Where a number may count from the end, it cannot be zero.
std::optional<int> rule_number(std::string_view text, int least, int most) {
    text.remove_prefix(text.starts_with('+') ? 1 : 0);
    int number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    const bool fits = number >= least && number <= most && (number != 0 || least == 0);
    return error == std::errc() && end == text.data() + text.size() && fits ? std::optional(number)
                                                                            : std::nullopt;
}

std::optional<RecurrenceRule::Weekday> rule_weekday(std::string_view text) {
    const std::string_view ordinal = text.substr(0, std::max<size_t>(text.size(), 2) - 2);
    const std::optional<int> day = index_of_name(weekday_codes, text.substr(ordinal.size()));
    const std::optional<int> nth = ordinal.empty() ? 0 : rule_number(ordinal, -53, 53);
    return day && nth ? std::optional(std::pair(*day, *nth)) : std::nullopt;
}

template <class Item, class Read>
bool read_rule_list(std::string_view text, std::vector<Item>& list, const Read& read) {
    for (const std::string_view word : split(text, ',')) {
        if (const std::optional<Item> item = read(word)) {
            list.push_back(*item);
        } else if (!word.empty()) {
            return false;
        }
    }
    std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
    return true;
}

bool read_rule_part(std::string_view name, std::string_view value, RecurrenceRule& rule) {
    struct NumberList {
        std::vector<int> RecurrenceRule::*member;
        int least;
        int most;
    };
    static const std::map<std::string_view, NumberList> lists{
        {"bymonth", {&RecurrenceRule::months, 1, 12}},
        {"byweekno", {&RecurrenceRule::weeks, -53, 53}},
        {"byyearday", {&RecurrenceRule::year_days, -366, 366}},
        {"bymonthday", {&RecurrenceRule::month_days, -31, 31}},
        {"byhour", {&RecurrenceRule::hours, 0, 23}},
        {"byminute", {&RecurrenceRule::minutes, 0, 59}},
        {"bysecond", {&RecurrenceRule::seconds, 0, 60}},
        {"bysetpos", {&RecurrenceRule::positions, -366, 366}}};
    if (const auto found = lists.find(name); found != lists.end()) {
        const NumberList& list = found->second;
        return read_rule_list(value, rule.*list.member, [&](std::string_view word) {
            return rule_number(word, list.least, list.most);
        });
    }
    if (name == "byday") {
        return read_rule_list(value, rule.weekdays, rule_weekday);
    }
    std::optional<int> number;
    if (name == "freq") {
        number = index_of_name(frequency_names, value);
        rule.frequency = static_cast<Frequency>(number.value_or(0));
    } else if (name == "wkst") {
        number = index_of_name(weekday_codes, value);
        rule.week_start = number.value_or(0);
    } else if (name == "interval") {
        number = rule_number(value, 1, INT32_MAX);
        rule.interval = number.value_or(1);
    } else if (name == "count") {
        rule.count = number = rule_number(value, 1, INT32_MAX);
    }
    return number.has_value();
}

void fill_in_from_start(RecurrenceRule& rule, bool is_date) {
    const sys_days day = date_at(rule.start);
    const year_month_day date(day);
    if (rule.weekdays.empty() && rule.year_days.empty()) {
        if (rule.frequency == Frequency::weekly ||
            (!rule.weeks.empty() && rule.month_days.empty())) {
            rule.weekdays = {{weekday_number(day), 0}};
        } else if (rule.frequency >= Frequency::monthly && rule.month_days.empty()) {
            rule.month_days = {static_cast<int>(static_cast<unsigned>(date.day()))};
        }
        if (rule.frequency == Frequency::yearly && rule.months.empty() && rule.weeks.empty()) {
            rule.months = {static_cast<int>(static_cast<unsigned>(date.month()))};
        }
    }
    const auto time = static_cast<int>(rule.start - midnight_of(day));
    const auto fill = [&](std::vector<int>& list, Frequency own, int value) {
        if (is_date || (list.empty() && rule.frequency > own)) {
            list = {value};
        }
    };
    fill(rule.hours, Frequency::hourly, time / 3600);
    fill(rule.minutes, Frequency::minutely, time / 60 % 60);
    fill(rule.seconds, Frequency::secondly, time % 60);
}

bool allows(const std::vector<int>& list, int64_t number) {
    return list.empty() || std::ranges::binary_search(list, number);
}

// Counts in steps of `step` days, from 1 at `first` and from -1 just before `end`.
std::pair<int, int> places_in(sys_days day, sys_days first, sys_days end, int step = 1) {
    return {static_cast<int>((day - first).count() / step + 1),
            static_cast<int>(-(((end - day).count() - 1) / step + 1))};
}

bool matches_day(const RecurrenceRule& rule, sys_days day) {
    const year_month_day date(day);
    if (!allows(rule.months, static_cast<unsigned>(date.month()))) {
        return false;
    }
    const auto allows_either = [](const std::vector<int>& list, std::pair<int, int> places) {
        return allows(list, places.first) || allows(list, places.second);
    };
    const sys_days month = date.year() / date.month() / 1;
    const sys_days next_month = (date.year() / date.month() + std::chrono::months(1)) / 1;
    const sys_days year = date.year() / 1 / 1;
    const sys_days next_year = ++date.year() / 1 / 1;
    if (!allows_either(rule.month_days, places_in(day, month, next_month)) ||
        !allows_either(rule.year_days, places_in(day, year, next_year))) {
        return false;
    }
    if (!rule.weeks.empty()) {
        std::chrono::year of_week = year_of_week(day, rule.week_start);
        const sys_days first = start_of_week_one(of_week, rule.week_start);
        const sys_days end = start_of_week_one(++of_week, rule.week_start);
        if (!allows_either(rule.weeks, places_in(day, first, end, 7))) {
            return false;
        }
    }
    const bool counts_in_year = rule.frequency == Frequency::yearly && rule.months.empty();
    const auto [nth, nth_last] =
        counts_in_year ? places_in(day, year, next_year, 7) : places_in(day, month, next_month, 7);
    const auto has = [&](int ordinal) {
        return std::ranges::binary_search(rule.weekdays, std::pair(weekday_number(day), ordinal));
    };
    return rule.weekdays.empty() || has(0) || has(nth) || has(nth_last);
}

// The weekdays of all dates come round again in 28 years.
bool matches_any_day(const RecurrenceRule& rule, const RuleSearch& search) {
    for (int ahead = 0; ahead < 28 * 366; ++ahead) {
        search.count_work();
        if (matches_day(rule, date_at(rule.start) + std::chrono::days(ahead))) {
            return true;
        }
    }
    return false;
}

// The start and the end of the period that is `ahead` periods after the rule's first.
std::pair<WallSeconds, WallSeconds> period_at(const RecurrenceRule& rule, int64_t ahead) {
    const sys_days day = date_at(rule.start);
    const year_month_day date(day);
    const auto edge = [&](int64_t count) {
        if (rule.frequency == Frequency::monthly) {
            return midnight_of((date.year() / date.month() + std::chrono::months(count)) / 1);
        }
        if (rule.frequency == Frequency::yearly) {
            const std::chrono::years years(count);
            return midnight_of(rule.weeks.empty()
                                   ? sys_days((date.year() + years) / 1 / 1)
                                   : start_of_week_one(year_of_week(day, rule.week_start) + years,
                                                       rule.week_start));
        }
        const int64_t length = period_seconds(rule.frequency);
        const WallSeconds first = rule.frequency == Frequency::weekly
                                      ? midnight_of(start_of_week(day, rule.week_start))
                                      : rule.start - (rule.start - midnight_of(day)) % length;
        return first + count * length;
    };
    return {edge(ahead), edge(ahead + 1)};
}

// The times within a day, or within a period that is shorter, as seconds from its start.
std::vector<int> offsets_of(const RecurrenceRule& rule, const RuleSearch& search) {
    const std::vector<int> none{0};
    std::vector<int> offsets;
    for (const int hour : rule.frequency > Frequency::hourly ? rule.hours : none) {
        for (const int minute : rule.frequency > Frequency::minutely ? rule.minutes : none) {
            for (const int second : rule.frequency > Frequency::secondly ? rule.seconds : none) {
                search.count_work();
                offsets.push_back(hour * 3600 + minute * 60 + second);
            }
        }
    }
    return offsets;
}

bool matches_time(const RecurrenceRule& rule, int64_t time) {
    return (rule.frequency > Frequency::hourly || allows(rule.hours, time / 3600)) &&
           (rule.frequency > Frequency::minutely || allows(rule.minutes, time / 60 % 60)) &&
           (rule.frequency > Frequency::secondly || allows(rule.seconds, time % 60));
}

std::vector<int64_t> picked_by_position(const RecurrenceRule& rule, int64_t candidates,
                                        const RuleSearch& search) {
    std::vector<int64_t> picked;
    for (const int position : rule.positions) {
        search.count_work();
        if (std::abs(position) <= candidates) {
            picked.push_back(position > 0 ? position - 1 : candidates + position);
        }
    }
    std::ranges::sort(picked);
    picked.erase(std::unique(picked.begin(), picked.end()), picked.end());
    return picked;
}

}  // namespace

std::optional<RecurrenceRule> parse_rule(std::string_view text, WallSeconds start, bool is_date) {
    RecurrenceRule rule{start};
    bool has_frequency = false;
    for (const std::string_view part : split(text, ';')) {
        const size_t equals = part.find('=');
        if (equals == std::string_view::npos ||
            !read_rule_part(part.substr(0, equals), part.substr(equals + 1), rule)) {
            return std::nullopt;
        }
        has_frequency = has_frequency || part.starts_with("freq=");
    }
    if (rule.frequency < Frequency::monthly) {
        for (auto& [weekday, ordinal] : rule.weekdays) {
            ordinal = 0;  // It has a meaning only within a month or a year.
        }
    }
    fill_in_from_start(rule, is_date);
    return has_frequency ? std::optional(std::move(rule)) : std::nullopt;
}

// Only a COUNT makes the periods before `from` matter.
bool search_rule(const RecurrenceRule& rule, const RuleSearch& search) {
    const std::vector<int> offsets = offsets_of(rule, search);
    const int64_t length = period_seconds(rule.frequency);
    const int64_t skipped =
        rule.count ? 0 : std::max<int64_t>(search.from - rule.start, 0) / length;
    const int64_t shortest = rule.frequency >= Frequency::monthly ? length * 9 / 10 : length;
    const int64_t last = (search.to - rule.start) / shortest + 1;
    int64_t left = rule.count.value_or(INT32_MAX);
    bool has_matched = false;

    std::vector<WallSeconds> bases;
    for (int64_t ahead = skipped - skipped % rule.interval; ahead <= last; ahead += rule.interval) {
        const auto [begin, end] = period_at(rule, ahead);
        bases.clear();
        for (WallSeconds base = begin; base < end; base += day_seconds) {
            search.count_work();
            const sys_days day = date_at(base);
            if (matches_time(rule, base - midnight_of(day)) && matches_day(rule, day)) {
                bases.push_back(base);
            }
        }
        has_matched = has_matched || !bases.empty();

        const int64_t candidates = std::ssize(bases) * std::ssize(offsets);
        const std::vector<int64_t> picked = picked_by_position(rule, candidates, search);
        const int64_t count = rule.positions.empty() ? candidates : std::ssize(picked);
        for (int64_t place = 0; place < count; ++place) {
            search.count_work();
            const auto index = static_cast<size_t>(rule.positions.empty() ? place : picked[place]);
            const WallSeconds time =
                bases[index / offsets.size()] + offsets[index % offsets.size()];
            if (time >= rule.start && (left-- == 0 || time > search.to || !search.take(time))) {
                return true;
            }
        }
        if (left == 0) {
            break;
        }
    }
    return has_matched || matches_any_day(rule, search);
}

}  // namespace vitrine::ui
