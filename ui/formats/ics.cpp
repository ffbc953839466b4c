#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "base/module.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "ui/formats/html.h"
#include "ui/formats/ics_module.h"
#include "ui/formats/ics_series.h"
#include "ui/formats/ics_status.h"
#include "ui/formats/readers.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_occurrences = 20'000;
constexpr size_t most_event_bytes = 32 << 20;
constexpr size_t most_event_warnings = 10;

// Google writes HTML here. Outlook writes plain text, with <https://...> for a link.
std::string plain_description(const IcsComponent& event) {
    std::string text = event.text("description");
    const std::string lower = lowercase(text);
    for (const char* mark :
         {"<br", "</a>", "</b>", "</i>", "</u>", "<p>", "</p>", "</div>", "</span>", "</li>",
          "</strong>", "</em>", "</html", "</h1>", "</h2>", "</td>", "<img ", "&amp;", "&nbsp;"}) {
        if (lower.find(mark) != std::string::npos) {
            return read_html(text).text;
        }
    }
    return text;
}

// A change to one occurrence never makes a private series public.
bool is_private(const Occurrence& occurrence) {
    return std::ranges::any_of(
        std::array{occurrence.event, occurrence.series}, [](const IcsComponent* event) {
            return event->find("class") != nullptr && event->word("class") != "public";
        });
}

std::vector<Occurrence> occurrences_in(const IcsFile& file, ReadContext& reading) {
    const auto seconds_at = [&](int days_ahead) {
        const Time time = reading.zone.first_instant(reading.zone.day_at(reading.now) +
                                                     std::chrono::days(days_ahead));
        return std::chrono::floor<std::chrono::seconds>(time.time_since_epoch()).count();
    };
    std::set<int> warned_lines;
    const auto warn = [&](const IcsComponent& event, const std::string& fault) {
        if (warned_lines.insert(event.line).second && warned_lines.size() <= most_event_warnings) {
            reading.warnings.push_back(
                {reading.start.at(event.line, 1),
                 fmt::format("warning: {} {}",
                             is_private({&event, &event})
                                 ? "a private event"
                                 : "the event " + quote(event.text("summary")),
                             fault)});
        }
    };
    const CalendarZone local = calendar_zone(reading.zone);
    CalendarExpansion expansion{file.calendar, CalendarZones(file),
                                local,         local,
                                seconds_at(0), seconds_at(reading.options.days),
                                warn};
    if (const CalendarZone& own = expansion.zones.find(file.calendar.text("x-wr-timezone"))) {
        expansion.floating = own;
    }

    std::map<std::string, std::vector<const IcsComponent*>> by_uid;
    for (const IcsComponent& event : file.events) {
        const std::string uid = event.text("uid");
        by_uid[uid.empty() ? fmt::format("\n{}", event.line) : uid].push_back(&event);
    }
    for (const auto& [uid, events] : by_uid) {
        expand_series(events, expansion);
        if (expansion.occurrences.size() > most_occurrences) {
            throw BadInput(reading.start,
                           "the calendar is past the limit of 20,000 events; give "
                           "the source fewer `days`");
        }
    }
    if (warned_lines.size() > most_event_warnings) {
        reading.warnings.push_back(
            {reading.start, fmt::format("warning: {} more events have faults",
                                        warned_lines.size() - most_event_warnings)});
    }
    std::ranges::sort(expansion.occurrences, {},
                      [](const Occurrence& one) { return std::pair(one.start, one.event->line); });
    return std::move(expansion.occurrences);
}

// A web site's cache may add a comment of its own to whatever it serves.
std::string_view up_to_last_end(std::string_view text, ReadContext& reading) {
    constexpr std::string_view last_line = "\nend:vcalendar";
    const std::string lower = lowercase(text);
    const size_t at = lower.rfind(last_line);
    if (at == std::string::npos || lower.find("\nbegin", at) != std::string::npos) {
        throw BadInput(location_in(text, text.size(), reading.start),
                       "END:VCALENDAR is missing; the file may be cut short");
    }
    const size_t end = at + last_line.size();
    if (const std::string_view rest = trim(text.substr(end)); !rest.empty()) {
        reading.warnings.push_back({location_in(text, text.find(rest, end), reading.start),
                                    "warning: the text after END:VCALENDAR is ignored"});
    }
    return text.substr(0, end);
}

}  // namespace

Table read_calendar(std::string_view text, ReadContext& reading) {
    using std::chrono::seconds;
    if (lowercase(trim(text).substr(0, 15)) != "begin:vcalendar") {
        throw BadInput(reading.start,
                       "expected an iCalendar file, which starts with BEGIN:VCALENDAR");
    }
    text = up_to_last_end(text, reading);

    // Only some events need the module. Its absence must show before the first of those arrives.
    static_cast<void>(load_module<CalendarModule>());

    const IcsFile file = parse_ics(text);
    Table table{{"title", "start", "end", "location", "description", "all_day", "private",
                 "declined", "free"}};
    std::map<const IcsComponent*, Row> rows_by_event;
    size_t bytes = 0;
    for (const Occurrence& one : occurrences_in(file, reading)) {
        Row& shared = rows_by_event[one.event];
        if (shared.empty()) {
            shared = {
                Value::of_text(one.event->text("summary")),
                {},
                {},
                Value::of_text(one.event->text("location")),
                Value::of_text(plain_description(*one.event)),
                Value::of_boolean(one.all_day),
                Value::of_boolean(is_private(one)),
                Value::of_boolean(is_declined(*one.event, file.calendar, reading.options.attendee)),
                Value::of_boolean(is_free(*one.event))};
        }
        Row& row = table.rows.emplace_back(shared);
        row[1] = Value::of_time(Time(seconds(one.start)), reading.zone, one.all_day);
        row[2] = Value::of_time(Time(seconds(one.end)), reading.zone, one.all_day);
        for (const Value& cell : row) {
            bytes += cell.text.size();
        }
        if (bytes > most_event_bytes) {
            throw BadInput(reading.start,
                           "the calendar is past the limit of 32 MiB of text; give "
                           "the source fewer `days`");
        }
    }
    return table;
}

}  // namespace vitrine::ui
