#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "base/module.h"

namespace vitrine::ui {

// Times are seconds from 1970.
struct Occurrence {
    std::string title;
    std::string location;
    std::string description;
    int64_t start = 0;
    int64_t end = 0;
    bool all_day = false;
};

struct CalendarQuery {
    std::string text;
    int64_t from = 0;
    int64_t to = 0;

    // Gives the instant of a time without a zone, from its seconds on the wall clock.
    std::function<int64_t(int64_t)> place_floating;
};

// What the module "ics" exports.
struct CalendarModule {
    static constexpr ModuleInterface interface { "ics", 1 };

    // Adds the occurrences that overlap the query's span. Returns what is wrong, if anything.
    std::string (*expand)(const CalendarQuery& query, std::vector<Occurrence>& occurrences);
};

}  // namespace vitrine::ui
