#include "ui/value/timetable.h"

#include <algorithm>
#include <charconv>
#include <set>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

using namespace std::chrono_literals;

struct TimeCell {
    Value* cell;
    Duration time;
};

// Gives "23:55" for "23.55" or "2355", which could also be numbers.
std::optional<std::string> figure_as_time(std::string_view text) {
    const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
    if (text.size() != 4 && text.size() != 5) {
        return std::nullopt;
    }
    const bool is_dotted = text[text.size() - 3] == '.';
    const std::string_view hours = text.substr(0, text.size() - (is_dotted ? 3 : 2));
    const std::string_view minutes = text.substr(text.size() - 2);
    if (hours.size() > 2 || !std::ranges::all_of(hours, is_digit) ||
        !std::ranges::all_of(minutes, is_digit)) {
        return std::nullopt;
    }
    return std::string(hours).append(":").append(minutes);
}

bool names_a_time(const std::string& heading) {
    static const std::set<std::string_view> words{
        "time",   "times",    "dep",     "depart",   "departs", "departure", "departures",
        "arr",    "arrives",  "arrival", "arrivals", "start",   "starts",    "end",
        "ends",   "zeit",     "uhrzeit", "abfahrt",  "ankunft", "beginn",    "ende",
        "heure",  "départ",   "arrivée", "hora",     "salida",  "llegada",   "ora",
        "orario", "partenza", "arrivo",  "tijd",     "vertrek", "aankomst",  "tid",
        "afgang", "avgang",   "avgång",  "ankomst",  "aika",    "klo",       "lähtö"};
    std::string name = lowercase(heading);
    std::ranges::replace_if(
        name, [](char letter) { return letter == '_' || letter == '.' || letter == '-'; }, ' ');
    return std::ranges::any_of(split(name, ' '),
                               [](std::string_view word) { return words.contains(word); });
}

// Figures may be prices, codes or dates such as 28.03, which must not move the table's day. So they
// count only if the whole column has them, and its heading or a time such as 00.10 speaks for it.
bool are_clearly_times(const std::vector<TimeCell>& figures, const std::string& heading) {
    const auto could_be_date = [](const TimeCell& one) {
        return one.time >= 1h && one.time % 1h >= 1min && one.time % 1h <= 12min;
    };
    const auto is_after_midnight = [](const TimeCell& one) {
        return one.cell->text.starts_with("00.");
    };
    return !std::ranges::all_of(figures, could_be_date) &&
           (names_a_time(heading) || std::ranges::any_of(figures, is_after_midnight));
}

// The number 2355 is a count of seconds, unless its column also has a time such as 0530.
void make_four_digit_times_text(Table& table, size_t column) {
    const auto has_four_digits = [&](const Row& row) {
        return column < row.size() && row[column].text.find('.') == std::string::npos &&
               figure_as_time(row[column].text);
    };
    const auto is_padded = [&](const Row& row) {
        return has_four_digits(row) && row[column].text.front() == '0';
    };
    if (names_a_time(table.columns[column]) && std::ranges::any_of(table.rows, is_padded)) {
        for (Row& row : table.rows) {
            if (has_four_digits(row)) {
                row[column].type = Value::Type::text;
            }
        }
    }
}

std::vector<TimeCell> times_in_column(Table& table, size_t column) {
    std::vector<TimeCell> times;
    bool has_other_numbers = false;
    for (Row& row : table.rows) {
        if (column >= row.size()) {
            continue;
        }
        if (const std::optional<Duration> time = timetable_time(row[column])) {
            times.push_back({&row[column], *time});
        } else {
            has_other_numbers = has_other_numbers || row[column].number;
        }
    }
    if (has_other_numbers || !are_clearly_times(times, table.columns[column])) {
        std::erase_if(times, [](const TimeCell& one) {
            return figure_as_time(trim(one.cell->text)).has_value();
        });
    }
    return times;
}

// The column wraps where a time before 04:00 follows one that is over 12 hours later. What follows
// is the next day's until it reaches the time at which the column began. If it does reach that,
// another list is starting, such as the next line's, and only the small hours count.
void mark_wrapped_times(std::vector<TimeCell>& times) {
    constexpr Duration end_of_night = 4h;
    for (size_t start = 1; start < times.size(); ++start) {
        if (times[start].time >= end_of_night || times[start - 1].time - times[start].time <= 12h) {
            continue;
        }
        size_t end = start;
        while (end < times.size() && times[end].time < times.front().time) {
            ++end;
        }
        for (; start < end && (end == times.size() || times[start].time < end_of_night); ++start) {
            times[start].cell->is_next_day = true;
            times[start].time += 24h;
        }
        start = std::max(start, end);
    }
}

}  // namespace

std::optional<Duration> timetable_time(const Value& cell) {
    constexpr size_t longest = 24;
    const bool is_decimal =
        cell.type == Value::Type::number && cell.text.find('.') != std::string::npos;
    if ((cell.type != Value::Type::text && !is_decimal) || cell.text.size() > longest) {
        return std::nullopt;
    }
    std::string_view text = trim(cell.text);
    bool is_next_day = cell.is_next_day;
    for (const std::string_view suffix : {"+1", "(+1)", "⁺¹"}) {
        if (text.ends_with(suffix)) {
            text.remove_suffix(suffix.size());
            is_next_day = true;
        }
    }
    const std::optional<std::string> with_colon = figure_as_time(trim(text));
    text = with_colon ? *with_colon : text;
    int hour = 0;
    const char* const rest = std::from_chars(text.data(), text.data() + text.size(), hour).ptr;
    if (hour >= 24 && hour < 48) {
        const std::optional<Duration> time = parse_time_of_day(
            std::to_string(hour - 24) + std::string(rest, text.data() + text.size()));
        return time && (*rest == ':' || *rest == 'h') ? std::optional(*time + 24h) : std::nullopt;
    }
    const std::optional<Duration> time = parse_time_of_day(text);
    return time && is_next_day ? *time + 24h : time;
}

// The day begins in the middle of the pause between the last time and the first. "24:00" alone only
// ends a day.
void mark_times_past_midnight(Table& table) {
    std::vector<TimeCell> all;
    for (size_t column = 0; column < table.columns.size(); ++column) {
        make_four_digit_times_text(table, column);
        std::vector<TimeCell> times = times_in_column(table, column);
        mark_wrapped_times(times);
        all.insert(all.end(), times.begin(), times.end());
    }
    if (all.empty()) {
        return;
    }
    const auto [first, last] = std::ranges::minmax(all, {}, &TimeCell::time);
    if (last.time <= 24h && !last.cell->is_next_day) {
        return;
    }
    const Duration end = last.time - 24h;
    const Duration start = std::clamp<Duration>((end + first.time) / 2, end, 24h);
    for (const TimeCell& time : all) {
        time.cell->day_start_minutes =
            static_cast<uint16_t>(std::chrono::ceil<std::chrono::minutes>(start).count());
    }
}

}  // namespace vitrine::ui
