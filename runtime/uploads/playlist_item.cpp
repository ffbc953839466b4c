#include "runtime/uploads/playlist_item.h"

#include <algorithm>

#include "base/strings.h"
#include "base/unicode.h"

namespace vitrine::runtime {
namespace {

yaml::NodePtr node_of(const Json& json) {
    using Type = yaml::Node::Type;
    auto node = std::make_shared<yaml::Node>();
    if (json.is_object()) {
        node->type = Type::map;
        for (const auto& [key, value] : json.items()) {
            node->entries.push_back({key, {}, node_of(value)});
        }
    } else if (json.is_array()) {
        node->type = Type::list;
        std::transform(json.begin(), json.end(), std::back_inserter(node->items), node_of);
    } else if (!json.is_null()) {
        node->type = Type::scalar;
        node->text = json.is_string() ? json.get<std::string>() : json.dump();
    }
    return node;
}

template <class T>
std::optional<T> read_as(const char* key, const yaml::ValueType<T>& kind, const Json& json) {
    std::optional<T> value;
    if (!json.is_null()) {
        yaml::Report report;
        yaml::read_value(*node_of(json), yaml::key(key, value, kind, ""), report);
        report.throw_errors();
    }
    return value;
}

double seconds_of(Duration span) {
    return std::chrono::duration<double>(span).count();
}

}  // namespace

void check_item_name(const std::string& name) {
    constexpr int longest = 255;
    if (trim(name).empty() || name == "." || name == ".." ||
        name.find_first_of("/\\") != std::string::npos || valid_utf8_length(name) != name.size() ||
        escape_controls(name) != name || count_characters(name) > longest) {
        throw BadInput({},
                       "expected a name of 1 to 255 characters in UTF-8, with no slash or control "
                       "character, found " +
                           quote(name));
    }
}

std::optional<Duration> duration_in_item(const Json& value) {
    return read_as("duration", ui::duration(std::chrono::milliseconds(100)), value);
}

// An expression could name the sources of one layout, and a list outlasts its layouts.
ui::When schedule_in_item(const Json& value) {
    constexpr size_t most_bytes = 2000;
    if (to_text(value).size() > most_bytes) {
        throw BadInput({}, "when: this is past the limit of 2,000 bytes");
    }
    ui::When when = read_as("when", ui::when(), value).value_or(ui::When());
    if (std::ranges::any_of(when.conditions,
                            [](const ui::Condition& one) { return one.data.has_value(); })) {
        throw BadInput({}, "when: an upload takes days, time and dates, but no expression");
    }
    return when;
}

Json stored_form_of(const UploadedItem& item) {
    return {{"name", item.name},
            {"id", item.id},
            {"bytes", item.bytes},
            {"kind", item.facts.kind},
            {"pages", item.facts.pages},
            {"start_us", item.facts.start.count()},
            {"length_us", item.facts.length.count()},
            {"duration", item.duration ? Json(seconds_of(*item.duration)) : Json()},
            {"when", item.when}};
}

UploadedItem read_stored_item(const Json& json) {
    UploadedItem item{
        json.at("name"),
        json.at("id"),
        json.at("bytes"),
        {json.at("kind"), json.at("pages"), Duration(json.at("start_us").get<int64_t>()),
         Duration(json.at("length_us").get<int64_t>())},
        duration_in_item(json.at("duration")),
        json.at("when"),
    };
    const MediaFacts& facts = item.facts;
    if (item.id.empty() || item.id.find_first_not_of("0123456789abcdef") != std::string::npos ||
        facts.pages < 1 || facts.pages > most_uploaded_pages ||
        (facts.kind == "video" && facts.length <= Duration(0))) {
        throw BadInput({}, "the entry of " + quote(item.name) + " is damaged");
    }
    std::ignore = schedule_in_item(item.when);
    return item;
}

void add_slides(const UploadedItem& item, const std::filesystem::path& file,
                std::vector<ui::Slide>& slides) {
    ui::Slide slide{
        .file = {item.name, file}, .duration = item.duration, .when = schedule_in_item(item.when)};
    if (item.facts.kind == "video") {
        slide.clip = {.file = slide.file,
                      .start = item.facts.start,
                      .length = item.facts.length,
                      .identity = item.id};
        slide.duration = item.duration.value_or(item.facts.length);
    }
    for (int page = 1; page <= item.facts.pages; ++page) {
        slide.page = page;
        slides.push_back(slide);
    }
}

}  // namespace vitrine::runtime
