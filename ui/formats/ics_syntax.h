#pragma once

#include <map>
#include <optional>
#include <vector>

#include "ui/formats/ics_module.h"

// The lines and values of RFC 5545. They are read here, and not by libical, which drops a value
// that it does not like and cannot say on which line that was.
namespace vitrine::ui {

inline constexpr int64_t day_seconds = 86'400;

struct IcsProperty {
    std::string name;                               // in lower case
    std::map<std::string, std::string> parameters;  // by their names, in lower case
    std::string value;

    [[nodiscard]] std::string parameter(const std::string& key) const;
};

// An event, a zone, or the calendar itself.
struct IcsComponent {
    int line = 1;
    std::vector<IcsProperty> properties;  // without the empty ones
    std::string source;                   // of a zone

    [[nodiscard]] const IcsProperty* find(std::string_view name) const;
    [[nodiscard]] std::string text(std::string_view name) const;  // with its escapes resolved
    [[nodiscard]] std::string word(std::string_view name) const;  // in lower case
};

// A file may hold several calendars, which are taken as one.
struct IcsFile {
    IcsComponent calendar;
    std::vector<IcsComponent> events;
    std::vector<IcsComponent> zones;
};

[[nodiscard]] IcsFile parse_ics(std::string_view text);

// Joins folded lines. Some writers fold inside a character, so this also takes bytes.
[[nodiscard]] std::string unfold_lines(std::string_view text);

struct IcsTime {
    WallSeconds wall = 0;
    bool is_date = false;
    bool is_utc = false;
};

[[nodiscard]] std::optional<IcsTime> parse_ics_time(std::string_view text);

// Days follow the wall clock, and seconds are exact.
struct IcsDuration {
    int64_t days = 0;
    int64_t seconds = 0;
};

[[nodiscard]] std::optional<IcsDuration> parse_ics_duration(std::string_view text);

}  // namespace vitrine::ui
