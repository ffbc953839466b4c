#include <libical/ical.h>
#include <unicode/ucal.h>

#include <array>
#include <mutex>

#include "base/owned.h"
#include "ui/formats/ics_module.h"

namespace vitrine::ui {
namespace {

// libical has global tables. A rule's caller may ask for a zone's offset.
std::recursive_mutex& library_mutex() {
    static std::recursive_mutex mutex;
    return mutex;
}

icaltimetype to_ical(WallSeconds wall, bool is_date) {
    const auto seconds = static_cast<time_t>(wall);
    std::tm fields{};
    gmtime_r(&seconds, &fields);
    return {fields.tm_year + 1900, fields.tm_mon + 1, fields.tm_mday, fields.tm_hour,
            fields.tm_min,         fields.tm_sec,     is_date ? 1 : 0};
}

WallSeconds from_ical(const icaltimetype& time) {
    std::tm fields{time.second, time.minute, time.hour, time.day, time.month - 1, time.year - 1900};
    return timegm(&fields);
}

RuleOutcome repeat(const std::string& rule, WallSeconds start, bool is_date,
                   const std::function<bool(WallSeconds)>& take) {
    const std::scoped_lock lock(library_mutex());
    const icalrecurrencetype parsed = icalrecurrencetype_from_string(rule.c_str());
    const Owned<char, icalmemory_free_buffer> calendar_name(parsed.rscale);
    if (parsed.freq == ICAL_NO_RECURRENCE) {
        return RuleOutcome::malformed;
    }
    const Owned<icalrecur_iterator, icalrecur_iterator_free> steps(
        icalrecur_iterator_new(parsed, to_ical(start, is_date)));
    RuleOutcome outcome = RuleOutcome::never_matches;
    for (bool more = steps != nullptr; more;) {
        const icaltimetype time = icalrecur_iterator_next(steps.get());
        if (icaltime_is_null_time(time) != 0) {
            break;
        }
        outcome = RuleOutcome::followed;
        more = take(from_ical(time));
    }
    return outcome;
}

CalendarZone define_zone(const std::string& definition) {
    const std::scoped_lock lock(library_mutex());
    const std::shared_ptr<icaltimezone> zone(icaltimezone_new(), [](icaltimezone* made) {
        const std::scoped_lock freeing(library_mutex());
        icaltimezone_free(made, 1);
    });
    Owned<icalcomponent, icalcomponent_free> component(icalparser_parse_string(definition.c_str()));
    if (!component || icaltimezone_set_component(zone.get(), component.get()) == 0) {
        return {};
    }
    std::ignore = component.release();
    return [zone](WallSeconds wall) {
        const std::scoped_lock asking(library_mutex());
        icaltimetype time = to_ical(wall, false);
        return wall - icaltimezone_get_utc_offset(zone.get(), &time, nullptr);
    };
}

std::string name_of_windows_zone(const std::string& name) {
    const std::u16string wide(name.begin(), name.end());
    std::array<UChar, 64> found{};
    UErrorCode status = U_ZERO_ERROR;
    const int32_t size =
        ucal_getTimeZoneIDForWindowsID(wide.c_str(), static_cast<int32_t>(wide.size()), nullptr,
                                       found.data(), found.size(), &status);
    return U_SUCCESS(status) != 0 ? std::string(found.begin(), found.begin() + size) : "";
}

}  // namespace

VITRINE_EXPORT_MODULE(CalendarModule, repeat, define_zone, name_of_windows_zone);

}  // namespace vitrine::ui
