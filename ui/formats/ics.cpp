#include <algorithm>

#include "base/module.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "ui/formats/ics_module.h"
#include "ui/formats/readers.h"

namespace vitrine::ui {

Table read_calendar(std::string_view text, ReadContext& reading) {
    using std::chrono::seconds;
    if (lowercase(trim(text).substr(0, 15)) != "begin:vcalendar") {
        throw BadInput(reading.start,
                       "expected an iCalendar file, which starts with BEGIN:VCALENDAR");
    }
    if (!lowercase(trim(text)).ends_with("end:vcalendar")) {
        throw BadInput(location_in(text, text.size(), reading.start),
                       "END:VCALENDAR is missing; the file may be cut short");
    }

    const auto count = [](Time time) {
        return std::chrono::floor<seconds>(time.time_since_epoch()).count();
    };
    const std::chrono::local_days today = reading.zone.day_at(reading.now);
    const CalendarQuery query{
        std::string(trim(text)) + '\n',
        count(reading.zone.first_instant(today)),
        count(reading.zone.first_instant(today + std::chrono::days(reading.options.days))),
        [&](int64_t wall) { return count(reading.zone.first_instant(LocalTime(seconds(wall)))); },
    };
    std::vector<Occurrence> occurrences;
    const std::string error = load_module<CalendarModule>().expand(query, occurrences);
    if (!error.empty()) {
        throw BadInput(reading.start, error);
    }
    std::stable_sort(occurrences.begin(), occurrences.end(),
                     [](const Occurrence& a, const Occurrence& b) { return a.start < b.start; });

    Table table{{"title", "start", "end", "location", "description", "all_day"}};
    for (const Occurrence& event : occurrences) {
        table.rows.push_back({
            Value::of_text(event.title),
            Value::of_time(Time(seconds(event.start)), reading.zone, event.all_day),
            Value::of_time(Time(seconds(event.end)), reading.zone, event.all_day),
            Value::of_text(event.location),
            Value::of_text(event.description),
            Value::of_boolean(event.all_day),
        });
    }
    return table;
}

}  // namespace vitrine::ui
