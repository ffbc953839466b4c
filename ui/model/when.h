#pragma once

#include <bitset>

#include "ui/expr/expression.h"

namespace vitrine::ui {

// From `start` on one day until `end`, which is on the next day if it is not later.
struct Hours {
    std::string typed;
    Duration start{0};
    Duration end{0};
};

// Both ends are included. Without years, it comes every year and may span New Year.
struct Dates {
    std::string typed;
    std::chrono::year_month_day first;
    std::chrono::year_month_day last;
    bool yearly = false;
};

// Days and dates choose the day on which a slot starts.
struct Condition {
    std::optional<std::bitset<7>> days;  // bit 0 is Monday
    std::vector<Hours> hours;
    std::vector<Dates> dates;
    std::optional<Expression> data;
};

// It holds if any of its conditions does, or if it has none.
struct When {
    std::vector<Condition> conditions;

    // Tells the context when the answer may change. No schedule holds while the time is not valid.
    [[nodiscard]] bool holds(EvalContext& context) const;
};

[[nodiscard]] yaml::Keys condition_keys(Condition& condition);
[[nodiscard]] yaml::ValueType<When> when();

}  // namespace vitrine::ui
