#pragma once

#include "ui/formats/ics_syntax.h"
#include "ui/time/time_zone.h"

namespace vitrine::ui {

[[nodiscard]] CalendarZone calendar_zone(const TimeZone& zone);

// Finds the zones that a calendar names, whether or not it defines them.
class CalendarZones {
public:
    explicit CalendarZones(const IcsFile& file) : file_(file) {}

    // The function is empty for a name that means nothing to us.
    [[nodiscard]] const CalendarZone& find(const std::string& name);

private:
    [[nodiscard]] CalendarZone look_up(const std::string& name) const;

    const IcsFile& file_;
    std::map<std::string, CalendarZone> known_;
};

}  // namespace vitrine::ui
