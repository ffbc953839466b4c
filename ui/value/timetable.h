#pragma once

#include "ui/value/table.h"

namespace vitrine::ui {

// Reads a time of day, counted from the midnight before its timetable's day began. "25:10",
// "01:10+1" and a "01:10" that was marked as the next day's are all 25 hours and 10 minutes.
[[nodiscard]] std::optional<Duration> timetable_time(const Value& cell);

// If a table's times of day run past midnight, marks those that belong to the next date, and tells
// all of them when the table's day begins. docs/data.md gives the rule.
void mark_times_past_midnight(Table& table);

}  // namespace vitrine::ui
