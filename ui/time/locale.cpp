#include "ui/time/locale.h"

#include <glib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>

#include "base/owned.h"
#include "base/strings.h"

namespace vitrine::ui {
namespace {

constexpr size_t npos = std::string::npos;

// The index of the letter that ends the conversion at `percent`; the size, if nothing does.
size_t conversion_end(const std::string& pattern, size_t percent) {
    return std::min(pattern.find_first_not_of("_-^#0123456789EO", percent + 1), pattern.size());
}

// strftime's own %s goes through the process's time zone.
std::string with_epoch_seconds(std::string pattern, Time time) {
    for (size_t at = pattern.find('%'); at != npos; at = pattern.find('%', at)) {
        const size_t end = conversion_end(pattern, at);
        if (pattern[end] == 's') {
            const auto seconds = std::chrono::floor<std::chrono::seconds>(time.time_since_epoch());
            pattern.replace(at, end + 1 - at, std::to_string(seconds.count()));
        } else {
            at = end + 1;
        }
    }
    return pattern;
}

std::string uppercase(std::string_view text) {
    std::string result(text);
    std::transform(result.begin(), result.end(), result.begin(), [](char letter) {
        return letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter;
    });
    return result;
}

}  // namespace

Locale::Locale() : Locale("C", newlocale(LC_ALL_MASK, "C", nullptr)) {}

Locale::Locale(std::string name, locale_t locale)
    : name_(std::move(name)), locale_(locale, freelocale) {}

// With no locale, case and accents do not count.
std::string Locale::collation_key(const std::string& text) const {
    if (name_ != "C") {
        std::string key(strxfrm_l(nullptr, text.c_str(), 0, locale_.get()), '\0');
        strxfrm_l(key.data(), text.c_str(), key.size() + 1, locale_.get());
        return key;
    }
    const Owned<char, g_free> apart(g_utf8_normalize(text.c_str(), -1, G_NORMALIZE_NFKD));
    const Owned<char, g_free> folded(apart ? g_utf8_casefold(apart.get(), -1) : nullptr);
    std::string key;
    for (const char* at = folded.get(); at != nullptr && *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        if (constexpr gunichar first_accent = 0x300, last_accent = 0x36f;
            letter < first_accent || letter > last_accent) {
            key.append(at, g_utf8_next_char(at) - at);
        }
    }
    return key;
}

std::optional<Locale> Locale::find(const std::string& name) {
    const size_t at = std::min(name.find('@'), name.size());
    const std::string base = name.substr(0, std::min(name.find('.'), at));
    if (base == "C" || base == "POSIX") {
        return Locale();
    }
    if (base.empty() || name.find('/') != npos) {
        return std::nullopt;
    }

    // A bare language means its namesake country: "de" is de_DE.
    const size_t dash = base.find_first_of("_-");
    const std::string language = lowercase(base.substr(0, dash));
    const std::string country = uppercase(dash == npos ? language : base.substr(dash + 1));
    const std::string full = language + '_' + (country == "EN" ? "US" : country);

    const std::string modifier = name.substr(at);
    locale_t locale = newlocale(LC_ALL_MASK, (full + ".UTF-8" + modifier).c_str(), nullptr);
    return locale != nullptr ? std::optional(Locale(full + modifier, locale)) : std::nullopt;
}

std::string Locale::format(const std::string& pattern, Time time, const TimeZone& zone) const {
    constexpr size_t longest_conversion = 160;
    const std::tm fields = zone.fields_at(time);
    std::string text(
        pattern.size() + longest_conversion * (1 + std::count(pattern.begin(), pattern.end(), '%')),
        '\0');
    text.resize(strftime_l(text.data(), text.size(), with_epoch_seconds(pattern, time).c_str(),
                           &fields, locale_.get()));
    return text;
}

// Halves round away from zero, as on a till.
std::string Locale::format(double number, int decimals) const {
    const double unit = std::pow(10, decimals);
    const double rounded =
        std::abs(number) < 1e15 ? std::round(number * unit * (1 + 1e-15)) / unit + 0.0 : number;
    std::array<char, 1024> text{};
    locale_t before = uselocale(locale_.get());
    std::snprintf(text.data(), text.size(), "%'.*f", decimals, rounded);
    uselocale(before);
    return text.data();
}

// A text changes every second, or every minute, or else on the hour of some zone, and zones differ
// by multiples of fifteen minutes. Trying those times finds the change whatever the locale does.
Time Locale::next_change(const std::string& pattern, Time time, const TimeZone& zone) const {
    using namespace std::chrono;
    using QuarterHours = std::chrono::duration<int64_t, std::ratio<900>>;

    const std::string now = format(pattern, time, zone);
    for (const Time soon : {Time(floor<seconds>(time) + 1s), Time(floor<minutes>(time) + 1min)}) {
        if (format(pattern, soon, zone) != now) {
            return soon;
        }
    }
    Time later = floor<QuarterHours>(time) + 15min;
    while (later < time + days(31) && format(pattern, later, zone) == now) {
        later += 15min;
    }
    return later;
}

std::string unknown_conversion(const std::string& pattern) {
    constexpr std::string_view known = "aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%";
    constexpr size_t longest = 4;  // as in "%_10", which bounds the width
    for (size_t at = pattern.find('%'); at != npos;) {
        const size_t end = conversion_end(pattern, at);
        const bool too_wide =
            end - at > longest || parse_number(pattern.substr(at + 1, end - at - 1)) > 99;
        if (end == pattern.size() || known.find(pattern[end]) == npos || too_wide) {
            return pattern.substr(
                at, end - at + (static_cast<unsigned char>(pattern[end]) < 0x80 ? 1 : 0));
        }
        at = pattern.find('%', end + 1);
    }
    return {};
}

}  // namespace vitrine::ui
