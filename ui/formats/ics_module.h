#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "base/module.h"

namespace vitrine::ui {

// What a wall clock shows, as the seconds from 1970 that it would be in UTC.
using WallSeconds = int64_t;

// Gives the instant, in seconds from 1970, at which a zone's clocks show a time.
using CalendarZone = std::function<int64_t(WallSeconds)>;

enum class RuleOutcome { followed, malformed, never_matches };

// What the module "ics" exports.
struct CalendarModule {
    static constexpr ModuleInterface interface { "ics", 3 };

    // Gives `take` each time of a recurrence rule, in order, until it returns false. Learning that
    // a rule never matches can take a second, because libical searches centuries for it.
    RuleOutcome (*repeat)(const std::string& rule, WallSeconds start, bool is_date,
                          const std::function<bool(WallSeconds)>& take);

    // The zone that the text of a VTIMEZONE defines, or an empty function.
    CalendarZone (*define_zone)(const std::string& definition);

    // "Europe/Berlin" for "W. Europe Standard Time", or "".
    std::string (*name_of_windows_zone)(const std::string& name);
};

}  // namespace vitrine::ui
