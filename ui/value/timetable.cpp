#include "ui/value/timetable.h"

#include <algorithm>
#include <charconv>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

using namespace std::chrono_literals;

struct TimeCell {
    Value* cell;
    Duration time;
};

std::vector<TimeCell> times_in_column(Table& table, size_t column) {
    std::vector<TimeCell> times;
    for (Row& row : table.rows) {
        if (const auto time = column < row.size() ? timetable_time(row[column]) : std::nullopt) {
            times.push_back({&row[column], *time});
        }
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
    if (cell.type != Value::Type::text || cell.text.size() > longest) {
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
    int hour = 0;
    const char* const rest = std::from_chars(text.data(), text.data() + text.size(), hour).ptr;
    if (hour >= 24 && hour < 48) {
        const std::optional<Duration> time = parse_time_of_day(
            std::to_string(hour - 24) + std::string(rest, text.data() + text.size()));
        return time && *rest == ':' ? std::optional(*time + 24h) : std::nullopt;
    }
    const std::optional<Duration> time = parse_time_of_day(text);
    return time && is_next_day ? *time + 24h : time;
}

// The day begins in the middle of the pause between the last time and the first. "24:00" alone only
// ends a day.
void mark_times_past_midnight(Table& table) {
    std::vector<TimeCell> all;
    for (size_t column = 0; column < table.columns.size(); ++column) {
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
