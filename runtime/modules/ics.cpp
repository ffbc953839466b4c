#include <libical/ical.h>
#include <strings.h>

#include <map>
#include <mutex>
#include <set>
#include <stdexcept>

#include "base/module.h"
#include "base/owned.h"
#include "ui/formats/ics_module.h"

namespace vitrine::ui {
namespace {

constexpr int most_steps = 1'000'000;  // through all recurrences, past ones included
constexpr size_t most_occurrences = 20'000;
constexpr size_t most_text_bytes = 32 << 20;

std::string text_or_empty(const char* text) {
    return text != nullptr ? text : "";
}

std::vector<icalproperty*> properties_of(icalcomponent* event, icalproperty_kind kind) {
    std::vector<icalproperty*> found;
    for (icalproperty* one = icalcomponent_get_first_property(event, kind); one != nullptr;
         one = icalcomponent_get_next_property(event, kind)) {
        found.push_back(one);
    }
    return found;
}

class Expander {
public:
    Expander(const CalendarQuery& query, std::vector<Occurrence>& out) : query_(query), out_(out) {}

    void expand(icalcomponent* calendar) {
        std::vector<icalcomponent*> events;
        for (icalcomponent* event =
                 icalcomponent_get_first_component(calendar, ICAL_VEVENT_COMPONENT);
             event != nullptr;
             event = icalcomponent_get_next_component(calendar, ICAL_VEVENT_COMPONENT)) {
            events.push_back(event);
        }

        // An event with a RECURRENCE-ID takes the place of one occurrence of its series.
        for (icalcomponent* event : events) {
            for (icalproperty* id : properties_of(event, ICAL_RECURRENCEID_PROPERTY)) {
                replaced_[text_or_empty(icalcomponent_get_uid(event))].insert(
                    instant(time_of(id, event)));
            }
        }
        for (icalcomponent* event : events) {
            if (icalcomponent_get_status(event) != ICAL_STATUS_CANCELLED) {
                expand_event(event);
            }
        }
    }

private:
    [[noreturn]] static void fail(icalcomponent* event, const std::string& cause) {
        throw std::runtime_error("the event '" +
                                 text_or_empty(icalcomponent_get_summary(event)).substr(0, 100) +
                                 "' " + cause);
    }

    // libical would take a zone that it does not know to be no zone.
    static icaltimetype time_of(icalproperty* property, icalcomponent* event) {
        const icaltimetype time = icalproperty_get_datetime_with_component(property, event);
        icalparameter* const zone = icalproperty_get_first_parameter(property, ICAL_TZID_PARAMETER);
        if (zone != nullptr && time.zone == nullptr && time.is_date == 0) {
            fail(event, "is in the time zone '" + text_or_empty(icalparameter_get_tzid(zone)) +
                            "', which the file does not define");
        }
        return time;
    }

    [[nodiscard]] int64_t instant(icaltimetype time) const {
        if (time.is_date != 0 || time.zone == nullptr) {
            return query_.place_floating(icaltime_as_timet(time));
        }
        return icaltime_as_timet_with_zone(time, time.zone);
    }

    void expand_event(icalcomponent* event) {
        for (icalproperty* error : properties_of(event, ICAL_XLICERROR_PROPERTY)) {
            const std::string message = text_or_empty(icalproperty_get_xlicerror(error));
            for (const char* vital : {"DTSTART", "DTEND", "RRULE", "EXDATE"}) {
                if (message.find(vital) != std::string::npos) {
                    fail(event, std::string("has a malformed ") + vital);
                }
            }
        }
        const std::vector<icalproperty*> starts = properties_of(event, ICAL_DTSTART_PROPERTY);
        if (starts.empty()) {
            fail(event, "has no DTSTART");
        }
        first_ = time_of(starts.front(), event);
        const icaltimetype end = icalcomponent_get_dtend(event);
        length_ = icaltime_is_null_time(end) != 0 ? 0 : instant(end) - instant(first_);

        skipped_.clear();
        skipped_days_.clear();
        if (properties_of(event, ICAL_RECURRENCEID_PROPERTY).empty()) {
            skipped_ = replaced_[text_or_empty(icalcomponent_get_uid(event))];
        }
        for (icalproperty* exception : properties_of(event, ICAL_EXDATE_PROPERTY)) {
            const icaltimetype time = time_of(exception, event);
            time.is_date != 0 ? skipped_days_.insert(icaltime_as_timet(time))
                              : skipped_.insert(instant(time));
        }

        add(event, first_);
        for (icalproperty* extra : properties_of(event, ICAL_RDATE_PROPERTY)) {
            add(event, time_of(extra, event));
        }
        for (icalproperty* rule : properties_of(event, ICAL_RRULE_PROPERTY)) {
            follow_rule(event, rule);
        }
    }

    void follow_rule(icalcomponent* event, icalproperty* rule) {
        const Owned<icalrecur_iterator, icalrecur_iterator_free> steps(
            icalrecur_iterator_new(icalproperty_get_rrule(rule), first_));
        while (steps) {
            icaltimetype time = icalrecur_iterator_next(steps.get());
            time.zone = first_.zone;
            if (icaltime_is_null_time(time) != 0 || instant(time) >= query_.to) {
                return;
            }
            if (++steps_ > most_steps) {
                fail(event, "repeats past the limit of 1,000,000 times");
            }
            add(event, time);
        }
    }

    void add(icalcomponent* event, icaltimetype time) {
        constexpr int64_t day = 86'400;
        icaltimetype date = time;
        date.is_date = 1;
        const int64_t start = instant(time);

        // A day's length varies, so an all-day event's is counted in days.
        icaltimetype day_after = date;
        icaltime_adjust(&day_after,
                        static_cast<int>(std::max<int64_t>((length_ + day / 2) / day, 1)), 0, 0, 0);
        const int64_t end = time.is_date != 0 ? instant(day_after) : start + length_;
        if (start >= query_.to || (end <= query_.from && start < query_.from) ||
            skipped_days_.contains(icaltime_as_timet(date)) || !skipped_.insert(start).second) {
            return;
        }

        const Occurrence& added = out_.emplace_back(Occurrence{
            text_or_empty(icalcomponent_get_summary(event)),
            text_or_empty(icalcomponent_get_location(event)),
            text_or_empty(icalcomponent_get_description(event)), start, end, time.is_date != 0});
        bytes_ += added.title.size() + added.location.size() + added.description.size();
        if (out_.size() > most_occurrences || bytes_ > most_text_bytes) {
            fail(event,
                 "takes the calendar past the limit of 20,000 events or 32 MiB; give the source "
                 "fewer `days`");
        }
    }

    const CalendarQuery& query_;
    std::vector<Occurrence>& out_;
    std::map<std::string, std::set<int64_t>> replaced_;  // by UID
    int steps_ = 0;
    size_t bytes_ = 0;

    // Of the event at hand.
    icaltimetype first_{};
    int64_t length_ = 0;
    std::set<int64_t> skipped_;
    std::set<int64_t> skipped_days_;
};

// libical frees a calendar by recursion, so a file that nests without end must not reach it.
bool nests_too_deep(const std::string& text) {
    constexpr int deepest = 64;
    int depth = 0;
    for (size_t line = 0; line < text.size() && depth <= deepest;
         line = text.find('\n', line) + 1) {
        depth += (strncasecmp(&text[line], "BEGIN", 5) == 0 ? 1 : 0) -
                 (strncasecmp(&text[line], "END:", 4) == 0 ? 1 : 0);
    }
    return depth > deepest;
}

std::string expand(const CalendarQuery& query, std::vector<Occurrence>& occurrences) {
    static std::mutex mutex;  // libical's table of zones is global
    const std::scoped_lock lock(mutex);
    if (nests_too_deep(query.text)) {
        return "nested more than 64 levels deep";
    }
    const Owned<icalcomponent, icalcomponent_free> root(
        icalparser_parse_string(query.text.c_str()));
    if (!root) {
        return "not a valid iCalendar file";
    }
    try {
        Expander expander(query, occurrences);
        expander.expand(root.get());
        for (icalcomponent* inner =
                 icalcomponent_get_first_component(root.get(), ICAL_VCALENDAR_COMPONENT);
             inner != nullptr;
             inner = icalcomponent_get_next_component(root.get(), ICAL_VCALENDAR_COMPONENT)) {
            expander.expand(inner);
        }
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return {};
}

}  // namespace

VITRINE_EXPORT_MODULE(CalendarModule, expand);

}  // namespace vitrine::ui
