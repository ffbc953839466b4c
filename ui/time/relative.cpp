#include "ui/time/relative.h"

#include <fmt/core.h>
#include <glib.h>

#include "base/unicode.h"

namespace vitrine::ui {
namespace {

bool is_named_day(const RelativeTime& time) {
    return time.unit == RelativeUnit::day && std::abs(time.amount) <= 1;
}

std::string capitalised(const std::string& text) {
    std::string result;
    append_utf8(result, g_unichar_totitle(g_utf8_get_char(text.c_str())));
    return result + g_utf8_next_char(text.c_str());
}

}  // namespace

RelativeTime relative_day(Time time, Time now, const TimeZone& zone) {
    const std::chrono::local_days today = zone.day_at(now);
    return {static_cast<int>((zone.day_at(time) - today).count()), RelativeUnit::day,
            zone.first_instant(today + std::chrono::days(1))};
}

RelativeTime relative_time(Time time, Time now, const TimeZone& zone) {
    using namespace std::chrono_literals;
    const Duration distance = std::chrono::abs(time - now);
    if (distance >= 24h) {
        RelativeTime days = relative_day(time, now, zone);
        days.until = time > now ? std::min(days.until, time - 24h + 1us) : days.until;
        return days;
    }
    const bool in_hours = distance >= 1h;
    const Duration step = in_hours ? Duration(1h) : Duration(1min);
    const auto amount = static_cast<int>((time - now) / step);
    return {amount, in_hours ? RelativeUnit::hour : RelativeUnit::minute,
            amount > 0 ? time - amount * step + 1us : time + (1 - amount) * step};
}

std::string in_english(const RelativeTime& time) {
    if (is_named_day(time)) {
        return time.amount == 0 ? "Today" : (time.amount > 0 ? "Tomorrow" : "Yesterday");
    }
    if (time.amount == 0) {
        return "now";
    }
    const std::string_view unit =
        time.unit == RelativeUnit::day ? "days" : (time.unit == RelativeUnit::hour ? "h" : "min");
    return time.amount > 0 ? fmt::format("in {} {}", time.amount, unit)
                           : fmt::format("{} {} ago", -time.amount, unit);
}

std::string in_words(const RelativeTime& time, const Locale& locale) {
    if (locale.name() == "C" || locale.name().starts_with("en_")) {
        return in_english(time);
    }
    const std::string words = load_module<RelativeTimeModule>().phrase(
        locale.name().substr(0, locale.name().find('@')), time.amount, time.unit);
    if (words.empty()) {
        return in_english(time);
    }
    return is_named_day(time) ? capitalised(words) : words;
}

}  // namespace vitrine::ui
