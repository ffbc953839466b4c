#pragma once

#include <chrono>
#include <ctime>
#include <memory>
#include <optional>
#include <string>

#include "base/time.h"

struct _GTimeZone;  // NOLINT(bugprone-reserved-identifier): GLib's own name

namespace vitrine::ui {

using LocalTime = std::chrono::local_time<Duration>;

class TimeZone {
public:
    // The system's zone.
    TimeZone();

    // By IANA name, in any case: "Europe/Berlin".
    [[nodiscard]] static std::optional<TimeZone> find(const std::string& name);

    // A zone's name that `typed` may have meant.
    [[nodiscard]] static std::optional<std::string> closest_name(const std::string& typed);

    [[nodiscard]] std::string name() const;

    // The fields of the local time. tm_zone lives as long as this zone.
    [[nodiscard]] std::tm fields_at(Time time) const;
    [[nodiscard]] std::chrono::local_days day_at(Time time) const;

    // When the wall clock first shows `local`; if it skips that, when the skip ends.
    [[nodiscard]] Time first_instant(LocalTime local) const;

private:
    explicit TimeZone(_GTimeZone* zone);

    std::shared_ptr<_GTimeZone> zone_;
};

// "2026-03-29T02:30:00+01:00", which must carry its offset.
[[nodiscard]] std::optional<Time> parse_rfc3339(const std::string& text);

// "500ms", "10s", "1.5h", "1m30s" or "7d"; a bare number is seconds. At most a hundred years.
[[nodiscard]] std::optional<Duration> parse_duration(std::string_view text);

}  // namespace vitrine::ui
