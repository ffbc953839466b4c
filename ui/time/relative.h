#pragma once

#include "ui/time/locale.h"
#include "ui/time/relative_module.h"

// Times as they are seen from now: "in 12 min", "Tomorrow".
namespace vitrine::ui {

struct RelativeTime {
    int amount = 0;  // negative for the past
    RelativeUnit unit = RelativeUnit::minute;
    Time until = never;  // when the amount or the unit changes
};

// Counts whole minutes within an hour of `now`, whole hours within a day, and dates beyond that.
[[nodiscard]] RelativeTime relative_time(Time time, Time now, const TimeZone& zone);

// Counts dates, so that a minute past midnight is tomorrow.
[[nodiscard]] RelativeTime relative_day(Time time, Time now, const TimeZone& zone);

[[nodiscard]] std::string in_english(const RelativeTime& time);

// Any language but English loads the module "icu". Throws FileError if that is missing.
[[nodiscard]] std::string in_words(const RelativeTime& time, const Locale& locale);

}  // namespace vitrine::ui
