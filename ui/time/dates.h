#pragma once

#include "ui/time/time_zone.h"

// Dates and times of day as people and their programs spell them.
namespace vitrine::ui {

// How to read 01/02/2026.
enum class DateOrder { unknown, day_first, month_first };

struct DateTime {
    std::chrono::year_month_day date;
    std::optional<Duration> time_of_day;
    std::optional<Duration> utc_offset;

    // Without an offset it is a time in `zone`, and without a time of day it is midnight.
    [[nodiscard]] Time instant(const TimeZone& zone) const;
};

// ISO 8601, RFC 822, "14.03.2026", "3/14/26 9:41 AM", "14 March 2026" and the like. Nothing for a
// date whose meaning depends on an `order` that is unknown.
[[nodiscard]] std::optional<DateTime> parse_date(std::string_view text,
                                                 DateOrder order = DateOrder::unknown);

// "16:00", "16:00:30", "4pm" or "4:30 PM"; "24:00" is the end of the day.
[[nodiscard]] std::optional<Duration> parse_time_of_day(std::string_view text);

// 0 for January or Monday; by English name, or its first three letters or more.
[[nodiscard]] std::optional<int> month_named(std::string_view word);
[[nodiscard]] std::optional<int> weekday_named(std::string_view word);

}  // namespace vitrine::ui
