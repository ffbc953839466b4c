#include "ui/formats/ics_series.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/strings.h"
#include "ui/formats/ics_rule.h"
#include "ui/formats/ics_status.h"

namespace vitrine::ui {
namespace {

// Its message is the end of a sentence about the event.
class BadEvent : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// No wall clock is this far from UTC.
constexpr int64_t zone_margin = 2 * day_seconds;

WallSeconds day_of(WallSeconds wall) {
    return wall - (wall % day_seconds + day_seconds) % day_seconds;
}

struct ZonedTime : IcsTime {
    CalendarZone zone;
    std::string unknown_zone;

    [[nodiscard]] int64_t instant() const { return zone(wall); }

    // Exchange names a day by its midnight, and may give that in UTC.
    [[nodiscard]] WallSeconds day() const {
        return day_of(is_utc && wall % 60 == 0 ? wall + day_seconds / 2 : wall);
    }
};

ZonedTime read_time(const IcsProperty& property, std::string_view value,
                    const CalendarZone& floating, CalendarExpansion& expansion) {
    const std::optional<IcsTime> time = parse_ics_time(value);
    if (!time) {
        throw BadEvent(fmt::format("has the malformed time {}", quote(value)));
    }
    if (time->is_date || time->is_utc) {
        return {*time, time->is_date ? expansion.local : [](WallSeconds wall) { return wall; }};
    }
    const std::string name = property.parameter("tzid");
    const CalendarZone& zone = expansion.zones.find(name);
    return {*time, zone ? zone : floating, zone ? "" : name};
}

// An event's first start and its length.
struct EventTimes {
    ZonedTime start;
    IcsDuration length;
    bool ends_early = false;
};

EventTimes read_times(const IcsComponent& event, CalendarExpansion& expansion) {
    const IcsProperty* start = event.find("dtstart");
    start = start != nullptr ? start : event.find("recurrence-id");
    if (start == nullptr) {
        throw BadEvent("has no DTSTART");
    }
    EventTimes times{read_time(*start, start->value, expansion.floating, expansion)};
    ZonedTime& first = times.start;
    if (event.word("x-microsoft-cdo-alldayevent") == "true" && !first.is_date) {
        first = {{first.day(), true}, expansion.local};
    }
    if (const IcsProperty* const last = event.find("dtend")) {
        const ZonedTime end = read_time(*last, last->value, first.zone, expansion);
        times.length = first.is_date
                           ? IcsDuration{(end.wall - first.wall + day_seconds / 2) / day_seconds}
                           : IcsDuration{0, (end.is_date ? first.zone(end.wall) : end.instant()) -
                                                first.instant()};
    } else if (const IcsProperty* const length = event.find("duration")) {
        const std::optional<IcsDuration> parsed = parse_ics_duration(length->value);
        if (!parsed) {
            throw BadEvent(fmt::format("has the malformed DURATION {}", quote(length->value)));
        }
        times.length = *parsed;
    }
    const int64_t seconds = times.length.days * day_seconds + times.length.seconds;
    times.ends_early = seconds < 0;
    if (first.is_date) {
        times.length = {std::max<int64_t>((seconds + day_seconds - 1) / day_seconds, 1)};
    } else if (times.ends_early) {
        times.length = {};
    }
    return times;
}

double sequence_of(const IcsComponent* event) {
    return parse_number(event->text("sequence")).value_or(0);
}

// The occurrences of one event, with the changes that other events make to them.
class Series {
public:
    Series(const IcsComponent& event, CalendarExpansion& expansion)
        : event_(event), expansion_(expansion), times_(read_times(event, expansion)) {}

    void add_change(const IcsComponent& change, const IcsProperty& id) {
        const ZonedTime original = read_time(id, id.value, times_.start.zone, expansion_);
        Change read{&change, read_times(change, expansion_)};
        const ZonedTime& moved = read.times.start;
        if (lowercase(id.parameter("range")) == "thisandfuture") {
            read.shift = moved.is_utc == original.is_utc ? moved.wall - original.wall
                                                         : moved.instant() - original.instant();
            lead_ = std::max(lead_, -read.shift);
            later_changes_[key_of(original)] = read;
        }
        exclude(original);
        changes_[key_of(original)] = std::move(read);
    }

    void expand_changes() {
        for (const auto& [key, change] : changes_) {
            add(*change.event, change.times, change.times.start);
        }
    }

    void expand_own() {
        for_each_value("exdate", [&](const IcsProperty& property, std::string_view value) {
            exclude(read_time(property, value, times_.start.zone, expansion_));
        });
        follow_rules("exrule", [&](const ZonedTime& time) { exclude(time); });
        for_each_value("rdate", [&](const IcsProperty& property, std::string_view value) {
            add_extra(property, value);
        });
        add_regular(times_.start, times_);
        follow_rules("rrule", [&](const ZonedTime& time) { add_regular(time, times_); });
    }

private:
    struct Change {
        const IcsComponent* event = nullptr;
        EventTimes times;
        int64_t shift = 0;
    };

    // An occurrence of whole days is known by its date, and any other by its instant.
    [[nodiscard]] int64_t key_of(const ZonedTime& time) const {
        return times_.start.is_date ? time.day() : time.instant();
    }

    void exclude(const ZonedTime& time) {
        time.is_date ? excluded_days_.insert(time.wall) : taken_.insert(key_of(time));
    }

    template <class Use>
    void for_each_value(std::string_view name, const Use& use) const {
        for (const IcsProperty& property : event_.properties) {
            for (const std::string_view value :
                 split(property.name == name ? property.value : std::string_view(), ',')) {
                if (!trim(value).empty()) {
                    use(property, value);
                }
            }
        }
    }

    // An RDATE is a time, a date, or a period with an end or a length of its own.
    void add_extra(const IcsProperty& property, std::string_view value) {
        const size_t slash = value.find('/');
        ZonedTime time = read_time(property, value.substr(0, slash), times_.start.zone, expansion_);
        if (time.is_date != times_.start.is_date) {
            const WallSeconds wall = time.day() + times_.start.wall - day_of(times_.start.wall);
            time = times_.start;
            time.wall = wall;
        }
        EventTimes times = times_;
        if (slash != std::string_view::npos && !time.is_date) {
            const std::string_view end = value.substr(slash + 1);
            const std::optional<IcsDuration> length = parse_ics_duration(end);
            times.length =
                length ? *length
                       : IcsDuration{0, read_time(property, end, time.zone, expansion_).instant() -
                                            time.instant()};
        }
        add_regular(time, times);
    }

    void follow_rules(std::string_view name, const std::function<void(const ZonedTime&)>& use) {
        for (const IcsProperty& property : event_.properties) {
            if (property.name == name) {
                follow_rule(property, use);
            }
        }
    }

    // We apply UNTIL ourselves, since writers give it in any form, and even together with COUNT.
    void follow_rule(const IcsProperty& property,
                     const std::function<void(const ZonedTime&)>& use) {
        std::string text = lowercase(property.value);
        std::erase(text, ' ');
        text.erase(0, text.starts_with("rrule:") ? text.find(':') + 1 : 0);  // Some write it twice.
        std::string rule;
        std::optional<ZonedTime> until;
        for (const std::string_view part : split(text, ';')) {
            if (part.empty() || part.ends_with('=') || part.starts_with("x-") ||
                part == "count=0" || part == "count=-1" || part == "interval=0") {
                continue;
            }
            if (part.starts_with("until=")) {
                until =
                    read_time({}, part.substr(part.find('=') + 1), times_.start.zone, expansion_);
            } else {
                rule.append(rule.empty() ? "" : ";").append(part);
            }
        }
        const auto take = [&](WallSeconds wall) { return step_to(wall, until, use); };
        const RuleOutcome outcome = rule.find("rscale=") == std::string::npos
                                        ? follow_gregorian(rule, until, take)
                                        : follow_other_calendar(rule, take);
        if (outcome != RuleOutcome::followed) {
            expansion_.warn(
                event_, fmt::format("has the {} rule {}, so it does not repeat",
                                    outcome == RuleOutcome::malformed ? "malformed" : "impossible",
                                    quote(property.value)));
        }
    }

    RuleOutcome follow_gregorian(const std::string& text, const std::optional<ZonedTime>& until,
                                 const std::function<bool(WallSeconds)>& take) {
        const std::optional<RecurrenceRule> rule =
            parse_rule(text, times_.start.wall, times_.start.is_date);
        if (!rule) {
            return RuleOutcome::malformed;
        }
        const int64_t length = times_.length.days * day_seconds + times_.length.seconds;
        const int64_t to = expansion_.to + lead_;
        const RuleSearch search{
            later_changes_.empty() ? expansion_.from - length - zone_margin : times_.start.wall,
            (until ? std::min(to, until->wall) : to) + zone_margin, take, [&] { count_work(1); }};
        return search_rule(*rule, search) ? RuleOutcome::followed : RuleOutcome::never_matches;
    }

    // These are the rules of RFC 7529, such as a birthday in the Hebrew calendar. libical searches
    // centuries for one that never matches, and would search for minutes with a finer frequency.
    RuleOutcome follow_other_calendar(std::string rule,
                                      const std::function<bool(WallSeconds)>& take) {
        if (rule.find("freq=secondly") != std::string::npos ||
            rule.find("freq=minutely") != std::string::npos) {
            throw BadEvent("repeats too often");
        }
        if (expansion_.fruitless_rules_left == 0) {
            throw BadEvent("has an RSCALE, and comes after 5 such rules that no date matches");
        }
        std::ranges::transform(rule, rule.begin(),
                               [](unsigned char letter) { return std::toupper(letter); });
        const RuleOutcome outcome = load_module<CalendarModule>().repeat(
            rule, times_.start.wall, times_.start.is_date, take);
        expansion_.fruitless_rules_left -= outcome == RuleOutcome::never_matches ? 1 : 0;
        return outcome;
    }

    void count_work(int64_t steps) {
        constexpr int64_t most_steps = 2'000'000;
        steps_ += steps;
        expansion_.steps_left -= steps;
        if (steps_ > most_steps || expansion_.steps_left < 0) {
            throw BadEvent("has a rule that takes too long to follow");
        }
    }

    // Returns false past the end. A time that is days from both ends needs no zone.
    bool step_to(WallSeconds wall, const std::optional<ZonedTime>& until,
                 const std::function<void(const ZonedTime&)>& use) {
        count_work(10);
        if (wall > expansion_.to + lead_ + zone_margin ||
            (until && wall > until->wall - zone_margin && is_past(wall, *until))) {
            return false;
        }
        const int64_t end = wall + times_.length.days * day_seconds + times_.length.seconds;
        if (end + zone_margin > expansion_.from || !later_changes_.empty()) {
            ZonedTime time = times_.start;
            time.wall = wall;
            use(time);
        }
        return true;
    }

    [[nodiscard]] bool is_past(WallSeconds wall, const ZonedTime& until) const {
        return until.is_date || times_.start.is_date ? day_of(wall) > until.day()
                                                     : times_.start.zone(wall) > until.instant();
    }

    void add_regular(ZonedTime time, const EventTimes& times) {
        const int64_t key = key_of(time);
        if (excluded_days_.contains(day_of(time.wall)) || !taken_.insert(key).second) {
            return;
        }
        const auto next = later_changes_.upper_bound(key);
        if (next == later_changes_.begin()) {
            add(event_, times, time);
            return;
        }
        const Change& change = std::prev(next)->second;
        time.wall += change.shift;
        add(*change.event, change.times, time);
    }

    void add(const IcsComponent& event, const EventTimes& times, const ZonedTime& time) {
        constexpr size_t most_rows = 10'000;
        const int64_t start = time.instant();
        const int64_t end = std::max(
            time.zone(time.wall + times.length.days * day_seconds) + times.length.seconds, start);
        if (start >= expansion_.to || (end <= expansion_.from && start < expansion_.from) ||
            is_cancelled(event, expansion_.calendar)) {
            return;
        }
        if (++rows_ > most_rows) {
            throw BadEvent("has over 10,000 occurrences in the source's `days`");
        }
        if (!time.unknown_zone.empty()) {
            expansion_.warn(event, fmt::format("is in the unknown time zone {}, so its time is "
                                               "taken as local",
                                               quote(time.unknown_zone)));
        }
        if (times.ends_early) {
            expansion_.warn(event, "ends before it starts, so its end is ignored");
        }
        expansion_.occurrences.push_back({&event, &event_, start, end, time.is_date});
    }

    const IcsComponent& event_;
    CalendarExpansion& expansion_;
    EventTimes times_;
    std::map<int64_t, Change> changes_;        // by the key of the occurrence that each replaces
    std::map<int64_t, Change> later_changes_;  // those that also apply to all that follow
    int64_t lead_ = 0;                         // the most by which those bring a time forward
    std::set<int64_t> taken_;
    std::set<WallSeconds> excluded_days_;
    int64_t steps_ = 0;
    size_t rows_ = 0;
};

void unless_bad(const IcsComponent& event, CalendarExpansion& expansion,
                const std::function<void()>& expand) {
    const size_t before = expansion.occurrences.size();
    try {
        expand();
    } catch (const BadEvent& bad) {
        expansion.occurrences.resize(before);
        expansion.warn(event, std::string(bad.what()) + ", so it is left out");
    }
}

}  // namespace

// The highest SEQUENCE wins. Some writers give one UID to different events, so of those with equal
// numbers only the ones that also start together are versions of each other.
void expand_series(std::span<const IcsComponent* const> events, CalendarExpansion& expansion) {
    std::vector<const IcsComponent*> ordered(events.begin(), events.end());
    std::ranges::stable_sort(ordered, {}, [](const IcsComponent* event) {
        return std::pair(sequence_of(event), event->text("last-modified"));
    });
    std::map<std::string, const IcsComponent*> masters;
    std::vector<const IcsComponent*> changes;
    const bool has_changes = std::ranges::any_of(
        events, [](const IcsComponent* event) { return event->find("recurrence-id") != nullptr; });
    for (const IcsComponent* event : ordered) {
        if (event->find("recurrence-id") != nullptr) {
            changes.push_back(event);
            continue;
        }
        if (event->find("x-moz-faked-master") != nullptr && has_changes) {
            continue;
        }
        if (!masters.empty() && sequence_of(masters.begin()->second) < sequence_of(event)) {
            masters.clear();
        }
        masters[event->text("dtstart")] = event;
    }

    // Someone who was invited to single occurrences has no series. Thunderbird makes one up.
    const bool has_series = !masters.empty();
    if (!has_series) {
        masters[""] = changes.back();
    }
    for (const auto& entry : masters) {
        const IcsComponent& master = *entry.second;
        if (has_series && is_cancelled(master, expansion.calendar)) {
            continue;
        }
        unless_bad(master, expansion, [&] {
            Series series(master, expansion);
            for (const IcsComponent* change : std::exchange(changes, {})) {
                unless_bad(*change, expansion,
                           [&] { series.add_change(*change, *change->find("recurrence-id")); });
            }
            series.expand_changes();
            if (has_series) {
                series.expand_own();
            }
        });
    }
}

}  // namespace vitrine::ui
