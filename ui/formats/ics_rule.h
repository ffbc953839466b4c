#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "ui/formats/ics_module.h"

// The recurrence rules of RFC 5545, section 3.3.10. They are followed here because libical 3.0
// passes over some of their parts, such as BYSETPOS in a weekly rule, without saying so.
namespace vitrine::ui {

// Each list is sorted, and is empty if it restricts nothing. A negative number counts from the end.
struct RecurrenceRule {
    enum class Frequency { secondly, minutely, hourly, daily, weekly, monthly, yearly };

    // The weekday is 0 for Monday. The second Tuesday is {1, 2}, and each Tuesday is {1, 0}.
    using Weekday = std::pair<int, int>;

    WallSeconds start = 0;
    Frequency frequency = Frequency::daily;
    int interval = 1;
    std::optional<int> count;
    int week_start = 0;
    std::vector<int> months;
    std::vector<int> weeks;
    std::vector<int> year_days;
    std::vector<int> month_days;
    std::vector<Weekday> weekdays;
    std::vector<int> hours;
    std::vector<int> minutes;
    std::vector<int> seconds;
    std::vector<int> positions;
};

// Reads a rule in lower case, without its UNTIL. What it leaves open is taken from `start`.
[[nodiscard]] std::optional<RecurrenceRule> parse_rule(std::string_view text, WallSeconds start,
                                                       bool is_date);

struct RuleSearch {
    WallSeconds from = 0;  // Times before this may be passed over.
    WallSeconds to = 0;
    std::function<bool(WallSeconds)> take;  // It gets the times in order, until it returns false.
    std::function<void()> count_work;  // It is called for each day or time tried, and may throw.
};

// Returns false if no date can match the rule, as with each 30 February.
bool search_rule(const RecurrenceRule& rule, const RuleSearch& search);

}  // namespace vitrine::ui
