#include "ui/formats/ics_syntax.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <utility>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

bool continues_line(std::string_view line) {
    return line.starts_with(' ') || line.starts_with('\t');
}

// Writers leave the quotes off zones such as GMT+05:30 and tzone://Microsoft/Utc. The colon that
// ends such a name is the last one, or one that a year follows.
bool continues_zone(std::string_view parameter, std::string_view rest) {
    return lowercase(parameter.substr(0, 5)) == "tzid=" &&
           rest.substr(0, 4).find_first_not_of("0123456789") != std::string_view::npos &&
           rest.substr(0, 200).find(':') != std::string_view::npos;
}

// Outlook also leaves them off a label such as (UTC+01:00) Berlin.
IcsProperty parse_property(std::string_view line) {
    size_t at = std::min(line.find_first_of(";:"), line.size());
    IcsProperty property{lowercase(trim(line.substr(0, at)))};
    while (at < line.size() && line[at] == ';') {
        std::string text;
        for (char closer = 0; ++at < line.size();) {
            const char letter = line[at];
            if (closer == 0 &&
                (letter == ';' || (letter == ':' && !continues_zone(text, line.substr(at + 1))))) {
                break;
            }
            if (letter == closer) {
                closer = 0;
            } else if (closer == 0 && letter == '"') {
                closer = '"';
            } else if (closer == 0 && letter == '(' && text.ends_with('=')) {
                closer = ')';
            }
            text.append(letter == '"' || letter == '\\' ? 0 : 1, letter);
        }
        const size_t equals = std::min(text.find('='), text.size());
        property.parameters[lowercase(text.substr(0, equals))] =
            trim(std::string_view(text).substr(std::min(equals + 1, text.size())));
    }
    property.value = trim(line.substr(std::min(at + 1, line.size())));
    return property;
}

// Follows which component each line belongs to. An event that lacks its END is ended by the next.
class IcsBuilder {
public:
    void add(std::string_view line, int number) {
        IcsProperty property = parse_property(line);
        const bool is_edge = property.name == "begin" || property.name == "end";
        const std::string kind = is_edge ? lowercase(property.value) : "";
        const bool is_main = kind == "vevent" || kind == "vtimezone";
        if (property.name == "begin" && is_main) {
            open_ = &(kind == "vevent" ? file_.events : file_.zones).emplace_back();
            open_->line = number;
            is_zone_ = kind == "vtimezone";
            depth_ = 0;
        }
        if (is_zone_) {
            open_->source.append(line) += '\n';
        }
        if ((property.name == "end" && is_main) || kind == "vcalendar") {
            open_ = &file_.calendar;
            is_zone_ = false;
            depth_ = 0;
        } else if (is_edge && !is_main) {
            depth_ = std::max(depth_ + (property.name == "begin" ? 1 : -1), 0);
        } else if (!is_edge && (depth_ == 0 || is_zone_) && !property.value.empty()) {
            open_->properties.push_back(std::move(property));
        }
    }

    [[nodiscard]] IcsFile finish() && { return std::move(file_); }

private:
    IcsFile file_;
    IcsComponent* open_ = &file_.calendar;
    bool is_zone_ = false;
    int depth_ = 0;  // inside an alarm, a task or another component that is not read
};

}  // namespace

std::string IcsProperty::parameter(const std::string& key) const {
    const auto found = parameters.find(key);
    return found != parameters.end() ? found->second : "";
}

const IcsProperty* IcsComponent::find(std::string_view name) const {
    const auto found = std::ranges::find(properties, name, &IcsProperty::name);
    return found != properties.end() ? &*found : nullptr;
}

std::string IcsComponent::text(std::string_view name) const {
    const IcsProperty* const property = find(name);
    const std::string_view raw = property != nullptr ? property->value : std::string_view();
    std::string plain;
    for (size_t at = 0; at < raw.size(); ++at) {
        const bool is_escape = raw[at] == '\\' && at + 1 < raw.size() &&
                               std::string_view("nN,;:\"\\").find(raw[at + 1]) != std::string::npos;
        at += is_escape ? 1 : 0;
        plain += is_escape && (raw[at] == 'n' || raw[at] == 'N') ? '\n' : raw[at];
    }
    return std::string(trim(plain));
}

std::string IcsComponent::word(std::string_view name) const {
    return lowercase(text(name));
}

IcsFile parse_ics(std::string_view text) {
    IcsBuilder builder;
    std::string whole;
    int first = 1;
    int number = 0;
    for (const std::string_view line : split(text, '\n')) {
        ++number;
        if (continues_line(line)) {
            whole += line.substr(1);
        } else if (!line.empty()) {
            builder.add(std::exchange(whole, line), std::exchange(first, number));
        }
    }
    builder.add(whole, first);
    return std::move(builder).finish();
}

std::string unfold_lines(std::string_view text) {
    std::string joined;
    for (const std::string_view line : split(text, '\n')) {
        if (continues_line(line)) {
            joined.erase(joined.find_last_not_of("\r\n") + 1);
        }
        joined.append(line.substr(continues_line(line) ? 1 : 0)) += '\n';
    }
    return joined;
}

// The value's own shape counts, since VALUE=DATE is often missing or wrong.
std::optional<IcsTime> parse_ics_time(std::string_view text) {
    std::string digits = lowercase(trim(text));
    const bool is_utc = digits.ends_with('z');
    std::erase_if(digits, [](char letter) {
        return letter == '-' || letter == ':' || letter == 't' || letter == 'z';
    });
    const bool is_date = digits.size() == 8;
    if ((!is_date && digits.size() != 12 && digits.size() != 14) ||
        digits.find_first_not_of("0123456789") != std::string::npos) {
        return std::nullopt;
    }
    digits.resize(14, '0');
    const auto field = [&](size_t at, size_t size) { return std::stoi(digits.substr(at, size)); };
    const std::chrono::year_month_day date =
        std::chrono::year(field(0, 4)) / field(4, 2) / field(6, 2);
    if (!date.ok() || field(8, 2) > 24 || field(10, 2) > 59 || field(12, 2) > 60) {
        return std::nullopt;
    }
    const int64_t days = std::chrono::sys_days(date).time_since_epoch().count();
    const int seconds = field(8, 2) * 3600 + field(10, 2) * 60 + field(12, 2);
    return IcsTime{days * day_seconds + seconds, is_date, is_utc && !is_date};
}

std::optional<IcsDuration> parse_ics_duration(std::string_view text) {
    const std::string lower = lowercase(trim(text));
    const int64_t sign = lower.starts_with('-') ? -1 : 1;
    const size_t start = lower.find_first_not_of("+-");
    if (start == std::string::npos || lower[start] != 'p') {
        return std::nullopt;
    }
    IcsDuration duration;
    const char* const last = lower.data() + lower.size();
    for (const char* at = &lower[start] + 1; at < last; ++at) {
        if (*at == 't') {
            continue;
        }
        int count = 0;
        const auto [unit, error] = std::from_chars(at, last, count);
        constexpr std::array<int64_t, 5> sizes{7, 1, 3600, 60, 1};
        const size_t index = std::string_view("wdhms").find(*unit);
        if (error != std::errc() || index == std::string_view::npos) {
            return std::nullopt;
        }
        (index < 2 ? duration.days : duration.seconds) += sign * count * sizes.at(index);
        at = unit;
    }
    constexpr int64_t most_days = 365'000;
    const bool fits =
        std::abs(duration.days) < most_days && std::abs(duration.seconds) < most_days * day_seconds;
    return fits ? std::optional(duration) : std::nullopt;
}

}  // namespace vitrine::ui
