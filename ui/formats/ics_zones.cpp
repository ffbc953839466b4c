#include "ui/formats/ics_zones.h"

#include <algorithm>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

// Writers put their own names first, as in /mozilla.org/20070129_1/Europe/Berlin.
std::optional<TimeZone> zone_at_end_of(std::string name) {
    std::optional<TimeZone> zone;
    while (!zone && name.find('/') != std::string::npos) {
        zone = TimeZone::find(name);
        name.erase(0, name.find('/') + 1);
    }
    return zone;
}

// Outlook also uses the label of its menu: "(UTC+01:00) Amsterdam, Berlin, Bern".
std::optional<TimeZone> zone_of_city_in(std::string_view label) {
    for (const std::string_view part : split(label.substr(label.find(')') + 1), ',')) {
        std::string city(trim(part));
        std::ranges::replace(city, ' ', '_');
        for (const char* region : {"Europe/", "America/", "Asia/", "Australia/", "Africa/",
                                   "Pacific/", "US/", "Canada/"}) {
            if (auto zone = TimeZone::find(region + city.substr(0, city.find("_Time")))) {
                return zone;
            }
        }
    }
    return std::nullopt;
}

// Reads "GMT+0100", "UTC-5" or "(UTC+05:30) Chennai".
CalendarZone fixed_offset_in(const std::string& name) {
    const size_t sign = name.find_first_of("+-");
    const std::string before = lowercase(trim(name.substr(0, sign)));
    if (sign == std::string::npos || (!before.ends_with("utc") && !before.ends_with("gmt"))) {
        return {};
    }
    std::string digits =
        name.substr(sign + 1, name.find_first_not_of("0123456789:", sign + 1) - sign - 1);
    std::erase(digits, ':');
    if (digits.empty() || digits.size() > 4) {
        return {};
    }
    const int64_t number = std::stoi(digits);
    const int64_t minutes = digits.size() > 2 ? number / 100 * 60 + number % 100 : number * 60;
    return [offset = (name[sign] == '-' ? -60 : 60) * minutes](WallSeconds wall) {
        return wall - offset;
    };
}

// libical expands a zone's rules for centuries, so only yearly ones may reach it.
bool is_usable(const IcsComponent& zone) {
    constexpr size_t most_properties = 5000;
    return zone.find("tzoffsetto") != nullptr && zone.properties.size() < most_properties &&
           std::ranges::count(zone.source, '\n') < 2 * std::ssize(zone.properties) + 10 &&
           std::ranges::all_of(zone.properties, [](const IcsProperty& property) {
               const std::string rule = lowercase(property.value);
               return property.name != "rrule" || (rule.find("freq=yearly") != std::string::npos &&
                                                   std::ranges::count(rule, ',') < 8);
           });
}

}  // namespace

// A time that the clocks skip has the offset from before the skip, as RFC 5545 asks.
CalendarZone calendar_zone(const TimeZone& zone) {
    return [zone](WallSeconds wall) {
        const auto instant = [&](WallSeconds local) {
            const Time time = zone.first_instant(LocalTime(std::chrono::seconds(local)));
            return std::chrono::floor<std::chrono::seconds>(time.time_since_epoch()).count();
        };
        constexpr int64_t before_skip = 7200;
        const int64_t first = instant(wall);
        return first != instant(wall + 1) ? first : instant(wall - before_skip) + before_skip;
    };
}

const CalendarZone& CalendarZones::find(const std::string& name) {
    constexpr size_t most_zones = 500;
    constexpr size_t longest_name = 200;
    static const CalendarZone unknown;
    if (const auto found = known_.find(name); found != known_.end()) {
        return found->second;
    }
    return name.empty() || name.size() > longest_name || known_.size() >= most_zones
               ? unknown
               : known_[name] = look_up(name);
}

// The system knows a named zone better than a file does, which often defines only one year of it.
CalendarZone CalendarZones::look_up(const std::string& name) const {
    const CalendarModule& module = load_module<CalendarModule>();
    std::optional<TimeZone> zone = zone_at_end_of(name);
    if (const std::string usual = module.name_of_windows_zone(name); !zone && !usual.empty()) {
        zone = TimeZone::find(usual);
    }
    for (const IcsComponent& defined : file_.zones) {
        if (!zone && defined.text("tzid") == name && is_usable(defined)) {
            return module.define_zone(defined.source);
        }
    }
    if (const std::string last = name.substr(name.rfind('/') + 1); !zone) {
        const CalendarZone fixed = fixed_offset_in(last);
        zone = name.starts_with('(') ? zone_of_city_in(name) : std::nullopt;
        if (!zone && fixed) {
            return fixed;
        }
        zone = zone ? zone : TimeZone::find(last);
    }
    return zone ? calendar_zone(*zone) : CalendarZone();
}

}  // namespace vitrine::ui
