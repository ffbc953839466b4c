#pragma once

#include <span>
#include <stdexcept>

#include "ui/formats/ics_zones.h"

namespace vitrine::ui {

// Times are seconds from 1970.
struct Occurrence {
    const IcsComponent* event = nullptr;
    const IcsComponent* series = nullptr;  // the same, unless `event` changes one occurrence
    int64_t start = 0;
    int64_t end = 0;
    bool all_day = false;
};

// What the events of one calendar share while they are expanded.
struct CalendarExpansion {
    const IcsComponent& calendar;
    CalendarZones zones;
    CalendarZone local;     // the layout's, for whole days
    CalendarZone floating;  // for times without a zone
    int64_t from = 0;
    int64_t to = 0;

    // It is given what is wrong with an event, as the end of a sentence about that event.
    std::function<void(const IcsComponent&, const std::string&)> warn;

    int64_t steps_left = 20'000'000;  // A day that is tried is one step, and an occurrence is ten.
    int fruitless_rules_left = 5;     // of those with an RSCALE that no date matches
    std::vector<Occurrence> occurrences;
};

// Adds the occurrences of the events that have one UID, where they overlap the expansion's span. An
// event that cannot be read is left out, with a warning.
void expand_series(std::span<const IcsComponent* const> events, CalendarExpansion& expansion);

}  // namespace vitrine::ui
