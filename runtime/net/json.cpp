#include "runtime/net/json.h"

#include <fmt/core.h>

#include "base/strings.h"
#include "base/unicode.h"
#include "ui/time/locale.h"

namespace vitrine::runtime {

std::string to_text(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

// Members are kept in order and found by search, so their number is limited too.
Json parse_object(std::string_view text) {
    constexpr size_t most_bytes = 1 << 20;
    constexpr int most_levels = 8;
    constexpr int most_members = 1000;
    int members = 0;
    const auto check = [&](int level, Json::parse_event_t event, const Json&) {
        if (level > most_levels ||
            (event == Json::parse_event_t::key && ++members > most_members)) {
            throw BadInput({}, "the JSON is past the limit of 8 levels or 1,000 members");
        }
        return true;
    };
    if (text.size() > most_bytes) {
        throw BadInput({}, "the JSON is past the limit of 1 MiB");
    }
    Json json = Json::parse(decode_text(text, {}), check, false);
    if (!json.is_object()) {
        throw BadInput({}, "expected a JSON object, found " + quote(text));
    }
    return json;
}

std::string text_in(const Json& object, const char* key, const char* otherwise) {
    const auto found = object.find(key);
    if (found == object.end() && otherwise != nullptr) {
        return otherwise;
    }
    if (found == object.end() || !found->is_string()) {
        throw BadInput({}, fmt::format("'{}': expected a string", key));
    }
    return *found;
}

double number_in(const Json& object, const char* key, double least, double most) {
    const auto found = object.find(key);
    if (found == object.end() || !found->is_number() || *found < least || *found > most) {
        throw BadInput({}, fmt::format("'{}': expected a number from {} to {}", key, least, most));
    }
    return *found;
}

ui::Variables variables_in(const Json& object) {
    ui::Variables variables;
    for (const auto& [name, value] : object.items()) {
        if (value.is_structured()) {
            throw BadInput({}, quote(name) + ": expected a string, a number, true, false or null");
        }
        if (!value.is_null()) {
            variables[name] = value.is_string() ? value.get<std::string>() : value.dump();
        }
    }
    return variables;
}

std::string timestamp(Time time) {
    using namespace std::chrono;
    static const ui::TimeZone utc = *ui::TimeZone::find("UTC");
    return fmt::format("{}.{:03}Z", ui::Locale().format("%FT%T", time, utc),
                       floor<milliseconds>(time - floor<seconds>(time)).count());
}

}  // namespace vitrine::runtime
