#include "ui/time/dates.h"

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "base/replace_all.h"
#include "base/strings.h"

namespace vitrine::ui {
namespace {

constexpr std::string_view digits = "0123456789";

bool is_digits(std::string_view text) {
    return !text.empty() && text.size() <= 4 &&
           text.find_first_not_of(digits) == std::string_view::npos;
}

int value_of(std::string_view digits_only) {
    return static_cast<int>(parse_number(digits_only).value_or(0));
}

std::optional<int> index_by_prefix(std::string_view word, std::span<const std::string_view> names) {
    const std::string prefix = lowercase(word);
    for (size_t i = 0; prefix.size() >= 3 && i < names.size(); ++i) {
        if (names[i].starts_with(prefix)) {
            return static_cast<int>(i);
        }
    }
    return std::nullopt;
}

// "z", "+0100", "+01:00", "gmt+1" or an abbreviation that feeds use.
std::optional<Duration> parse_utc_offset(std::string_view text) {
    static const std::map<std::string_view, int> hours_of{
        {"z", 0},    {"ut", 0},   {"utc", 0},  {"gmt", 0},  {"est", -5},  {"edt", -4}, {"cst", -6},
        {"cdt", -5}, {"mst", -7}, {"mdt", -6}, {"pst", -8}, {"pdt", -7},  {"bst", 1},  {"cet", 1},
        {"cest", 2}, {"eet", 2},  {"eest", 3}, {"jst", 9},  {"aest", 10}, {"aedt", 11}};
    if (const auto named = hours_of.find(text); named != hours_of.end()) {
        return std::chrono::hours(named->second);
    }
    text.remove_prefix(text.starts_with("gmt") || text.starts_with("utc") ? 3 : 0);
    std::string number(text.substr(std::min<size_t>(1, text.size())));
    std::erase(number, ':');
    if ((!text.starts_with('+') && !text.starts_with('-')) || !is_digits(number)) {
        return std::nullopt;
    }
    const int value = value_of(number);
    const std::chrono::minutes size(number.size() <= 2 ? value * 60
                                                       : value / 100 * 60 + value % 100);
    return size > std::chrono::hours(15) ? std::nullopt
                                         : std::optional(text.starts_with('-') ? -size : size);
}

// In lower case, with "am" for "a.m.", and plain spaces for those that ICU and Windows put in
// times.
std::string plain_time_text(std::string_view text) {
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 6> spellings{
        {{"\u202f", " "},
         {"\u00a0", " "},
         {"a.m.", "am"},
         {"p.m.", "pm"},
         {"a. m.", "am"},
         {"p. m.", "pm"}}};
    std::string lower = lowercase(text);
    for (const auto& [from, to] : spellings) {
        replace_all(lower, from, to);
    }
    return std::string(trim(lower));
}

// "23h55", "23.55 Uhr", "kl. 23.55" and "9.30 pm" can only be times. They get a colon.
std::string with_time_colon(std::string text) {
    bool is_marked = text.ends_with("am") || text.ends_with("pm");
    if (text.ends_with(" uhr") || text.ends_with(" uur")) {
        text.resize(text.size() - 4);
        is_marked = true;
    } else if (text.starts_with("kl. ") || text.starts_with("klo ")) {
        text.erase(0, 4);
        is_marked = true;
    }
    const size_t mark = text.find_first_not_of(digits);
    if (mark != std::string::npos && (text[mark] == 'h' || (text[mark] == '.' && is_marked))) {
        text[mark] = ':';
    }
    return text;
}

// Spreadsheets in Finnish and Danish write "14.3.2026 9.30".
std::string with_colons_after_date(std::string text) {
    const size_t last = text.rfind(' ') + 1;
    const size_t dot = text.find('.', last);
    const bool is_dotted_time =
        dot != std::string::npos && dot - last <= 2 && text.find(':') == std::string::npos &&
        text.find_first_of(digits) < last && (text.size() - dot == 3 || text.size() - dot == 6);
    if (is_dotted_time) {
        std::replace(text.begin() + static_cast<std::ptrdiff_t>(last), text.end(), '.', ':');
    }
    return text;
}

struct DateWords {
    std::vector<std::string_view> numbers;
    std::optional<int> month;
};

std::optional<DateWords> split_date(std::string_view text) {
    DateWords words;
    while (!(text = text.substr(std::min(text.find_first_not_of(" ,./-"), text.size()))).empty()) {
        const bool numeric = digits.find(text.front()) != std::string_view::npos;
        const std::string_view word = text.substr(
            0, numeric ? text.find_first_not_of(digits) : text.find_first_of(" ,./-0123456789"));
        text.remove_prefix(word.size());
        const bool filler = word == "t" || word == "st" || word == "nd" || word == "rd" ||
                            word == "th" || word == "at";
        if (is_digits(word)) {
            words.numbers.push_back(word);
        } else if (month_named(word) && !words.month) {
            words.month = *month_named(word) + 1;
        } else if (!filler && !weekday_named(word)) {
            return std::nullopt;
        }
    }
    return words.numbers.size() == (words.month ? 2 : 3) ? std::optional(words) : std::nullopt;
}

std::optional<std::chrono::year_month_day> parse_day(std::string_view text, DateOrder order) {
    const std::optional<DateWords> words = split_date(text);
    if (!words) {
        return std::nullopt;
    }
    const std::vector<std::string_view>& numbers = words->numbers;
    const bool year_first = numbers.front().size() == 4;
    const std::string_view year = year_first ? numbers.front() : numbers.back();
    int day = value_of(year_first ? numbers.back() : numbers.front());
    int month = words->month.value_or(value_of(numbers[1]));

    // Dots are always day first. With a short year they need leading zeros, as "1.2.10" is a
    // version.
    const bool dotted = text.find('.') != std::string_view::npos;
    if (!words->month && !year_first && !dotted) {
        if (order == DateOrder::unknown && day <= 12 && month <= 12 && day != month) {
            return std::nullopt;
        }
        if (order == DateOrder::month_first || (order == DateOrder::unknown && month > 12)) {
            std::swap(day, month);
        }
    }
    const bool is_version =
        dotted && !words->month && year.size() == 2 && numbers[0].size() + numbers[1].size() < 4;
    if ((year.size() != 2 && year.size() != 4) || is_version || day > 31 || month > 12) {
        return std::nullopt;
    }
    const int century = value_of(year) < 70 ? 2000 : 1900;
    const auto date =
        std::chrono::year(value_of(year) + (year.size() == 2 ? century : 0)) / month / day;
    return date.ok() ? std::optional(date) : std::nullopt;
}

}  // namespace

std::optional<int> month_named(std::string_view word) {
    constexpr std::array<std::string_view, 12> names{
        "january", "february", "march",     "april",   "may",      "june",
        "july",    "august",   "september", "october", "november", "december"};
    return index_by_prefix(word, names);
}

std::optional<int> weekday_named(std::string_view word) {
    constexpr std::array<std::string_view, 7> names{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};
    return index_by_prefix(word, names);
}

Time DateTime::instant(const TimeZone& zone) const {
    const LocalTime local = std::chrono::local_days(date) + time_of_day.value_or(Duration(0));
    return utc_offset ? Time(local.time_since_epoch() - *utc_offset) : zone.first_instant(local);
}

std::optional<Duration> parse_time_of_day(std::string_view text) {
    constexpr size_t longest = 64;
    if (text.size() > longest || text.find_first_of(digits) == std::string_view::npos) {
        return std::nullopt;
    }
    const std::string lower = with_time_colon(plain_time_text(text));
    const bool afternoon = lower.ends_with("pm");
    const bool twelve_hour = afternoon || lower.ends_with("am");
    const auto parts =
        split(trim(std::string_view(lower).substr(0, lower.size() - (twelve_hour ? 2 : 0))), ':');
    const double seconds = parts.size() == 3 ? parse_number(parts[2]).value_or(-1) : 0;
    const std::string_view minutes = parts.size() > 1 ? parts[1] : "00";
    if (parts.size() > 3 || (parts.size() == 1 && !twelve_hour) || !is_digits(parts[0]) ||
        !is_digits(minutes) || minutes.size() != 2 || value_of(minutes) > 59 || seconds < 0 ||
        seconds >= 61) {
        return std::nullopt;
    }
    const int hour = value_of(parts[0]);
    const Duration time =
        std::chrono::hours(twelve_hour ? hour % 12 + (afternoon ? 12 : 0) : hour) +
        std::chrono::minutes(value_of(minutes)) +
        std::chrono::round<Duration>(std::chrono::duration<double>(seconds));
    return (twelve_hour && hour > 12) || time > std::chrono::days(1) ? std::nullopt
                                                                     : std::optional(time);
}

std::optional<DateTime> parse_date(std::string_view text, DateOrder order) {
    constexpr size_t longest = 64;

    // A date has at least a day and a year. Most cells of a table fail this quick test.
    const size_t first_number_ends = text.find_first_not_of(digits, text.find_first_of(digits));
    if (text.size() > longest ||
        text.find_first_of(digits, first_number_ends) == std::string_view::npos) {
        return std::nullopt;
    }
    const std::string lower =
        with_colons_after_date(plain_time_text(text.substr(0, text.find('('))));
    std::string day_part = lower;
    DateTime result;

    if (const size_t colon = lower.find(':'); colon != std::string::npos) {
        const size_t start = lower.find_last_not_of(digits, colon - 1) + 1;
        size_t end = std::min(lower.find_first_not_of("0123456789:. ", colon), lower.size());
        const bool twelve_hour =
            lower.compare(end, 2, "am") == 0 || lower.compare(end, 2, "pm") == 0;
        end = twelve_hour ? end + 2 : std::min(lower.find(' ', colon), end);
        result.time_of_day = parse_time_of_day(lower.substr(start, end - start));
        day_part.resize(start);

        // C's asctime puts the year last.
        for (const std::string_view word : split(std::string_view(lower).substr(end), ' ')) {
            if (is_digits(word)) {
                day_part.append(" ").append(word);
            } else if (!word.empty() && !(result.utc_offset = parse_utc_offset(word))) {
                return std::nullopt;
            }
        }
        if (!result.time_of_day) {
            return std::nullopt;
        }
    }
    const auto date = parse_day(day_part, order);
    result.date = date.value_or(result.date);
    return date ? std::optional(result) : std::nullopt;
}

}  // namespace vitrine::ui
