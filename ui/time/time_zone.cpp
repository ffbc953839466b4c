#include "ui/time/time_zone.h"

#include <glib.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "base/owned.h"
#include "base/strings.h"

namespace vitrine::ui {
namespace {

std::vector<std::string> installed_zones() {
    const char* const custom = g_getenv("TZDIR");
    const std::filesystem::path root = custom != nullptr ? custom : "/usr/share/zoneinfo";
    std::vector<std::string> names;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root, ignored)) {
        std::string name = entry.path().lexically_relative(root);
        if (g_ascii_isupper(name.front()) && entry.is_regular_file(ignored)) {
            names.push_back(std::move(name));
        }
    }
    std::sort(names.begin(), names.end());
    return names;
}

// GLib would also take a path, and POSIX rules such as "UTC+2", which is two hours *behind* UTC.
bool looks_like_a_zone(const std::string& name) {
    const bool has_digits = name.find_first_of("0123456789") != std::string::npos;
    return !name.empty() && g_ascii_isupper(name.front()) && name.find('.') == std::string::npos &&
           (!has_digits || name.starts_with("Etc/"));
}

}  // namespace

TimeZone::TimeZone() : TimeZone(g_time_zone_new_local()) {}

TimeZone::TimeZone(GTimeZone* zone) : zone_(zone, g_time_zone_unref) {}

std::optional<TimeZone> TimeZone::find(const std::string& name) {
    if (GTimeZone* const zone =
            looks_like_a_zone(name) ? g_time_zone_new_identifier(name.c_str()) : nullptr) {
        return TimeZone(zone);
    }
    std::string wanted = lowercase(trim(name));
    std::replace(wanted.begin(), wanted.end(), ' ', '_');
    for (const std::string& installed : installed_zones()) {
        if (GTimeZone* const zone = lowercase(installed) == wanted
                                        ? g_time_zone_new_identifier(installed.c_str())
                                        : nullptr) {
            return TimeZone(zone);
        }
    }
    return std::nullopt;
}

std::optional<std::string> TimeZone::closest_name(const std::string& typed) {
    const std::vector<std::string> names = installed_zones();
    for (const std::string& name : names) {
        if (lowercase(name).ends_with('/' + lowercase(typed))) {
            return name;
        }
    }
    return closest(typed, names);
}

std::string TimeZone::name() const {
    return g_time_zone_get_identifier(zone_.get());
}

std::tm TimeZone::fields_at(Time time) const {
    using namespace std::chrono;
    const auto utc = floor<seconds>(time);
    const int interval = g_time_zone_find_interval(zone_.get(), G_TIME_TYPE_UNIVERSAL,
                                                   utc.time_since_epoch().count());
    const int offset = g_time_zone_get_offset(zone_.get(), interval);

    const sys_seconds local = utc + seconds(offset);
    const sys_days day = floor<days>(local);
    const year_month_day date(day);
    const hh_mm_ss clock(local - day);
    return {
        .tm_sec = static_cast<int>(clock.seconds().count()),
        .tm_min = static_cast<int>(clock.minutes().count()),
        .tm_hour = static_cast<int>(clock.hours().count()),
        .tm_mday = static_cast<int>(unsigned{date.day()}),
        .tm_mon = static_cast<int>(unsigned{date.month()}) - 1,
        .tm_year = int{date.year()} - 1900,
        .tm_wday = static_cast<int>(weekday(day).c_encoding()),
        .tm_yday = static_cast<int>((day - sys_days(date.year() / January / 1)).count()),
        .tm_isdst = g_time_zone_is_dst(zone_.get(), interval),
        .tm_gmtoff = offset,
        .tm_zone = g_time_zone_get_abbreviation(zone_.get(), interval),
    };
}

std::chrono::local_days TimeZone::day_at(Time time) const {
    const Duration local =
        time.time_since_epoch() + std::chrono::seconds(fields_at(time).tm_gmtoff);
    return std::chrono::floor<std::chrono::days>(LocalTime(local));
}

// No zone changes its offset twice in two days, so those of the day before and after are all.
Time TimeZone::first_instant(LocalTime local) const {
    using std::chrono::days;
    using std::chrono::seconds;
    const Time as_utc(local.time_since_epoch());
    const auto offset_at = [&](Time time) { return seconds(fields_at(time).tm_gmtoff); };
    const seconds before = offset_at(as_utc - days(1));
    const seconds after = offset_at(as_utc + days(1));
    for (const seconds offset : {before, after}) {
        if (offset_at(as_utc - offset) == offset) {
            return as_utc - offset;
        }
    }

    auto early = std::chrono::floor<seconds>(as_utc - after);
    auto late = std::chrono::floor<seconds>(as_utc - before);
    while (late - early > seconds(1)) {
        const auto middle = early + (late - early) / 2;
        (offset_at(middle) == before ? early : late) = middle;
    }
    return late;
}

std::optional<Time> parse_rfc3339(const std::string& text) {
    const Owned<char, g_free> upper(g_ascii_strup(text.c_str(), -1));
    const Owned<GDateTime, g_date_time_unref> parsed(
        g_date_time_new_from_iso8601(upper.get(), nullptr));
    if (!parsed) {
        return std::nullopt;
    }
    return Time(std::chrono::seconds(g_date_time_to_unix(parsed.get())) +
                Duration(g_date_time_get_microsecond(parsed.get())));
}

std::optional<Duration> parse_duration(std::string_view text) {
    static const std::map<std::string, double> seconds_in{
        {"ms", 0.001}, {"s", 1}, {"sec", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}};
    constexpr std::string_view numeric = "0123456789. ";
    constexpr double century = 100 * 365.25 * 86400;

    const std::optional<double> bare = parse_number(text);
    double total = bare.value_or(trim(text).empty() ? -1 : 0);
    for (text = bare ? "" : trim(text); !text.empty();) {
        const size_t unit_start = std::min(text.find_first_not_of(numeric), text.size());
        const size_t unit_end = std::min(text.find_first_of(numeric, unit_start), text.size());
        const std::optional<double> count = parse_number(text.substr(0, unit_start));
        const auto unit =
            seconds_in.find(lowercase(text.substr(unit_start, unit_end - unit_start)));
        if (!count || unit == seconds_in.end()) {
            return std::nullopt;
        }
        total += *count * unit->second;
        text.remove_prefix(unit_end);
    }
    if (total < 0 || total > century) {
        return std::nullopt;
    }
    return std::chrono::round<Duration>(std::chrono::duration<double>(total));
}

}  // namespace vitrine::ui
