#include "ui/expr/source.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_sources = 64;

std::optional<Format> format_by_ending(std::string_view name) {
    static const std::map<std::string, Format> formats{
        {"csv", Format::csv},      {"tsv", Format::csv},       {"json", Format::json},
        {"xml", Format::feed},     {"rss", Format::feed},      {"atom", Format::feed},
        {"ics", Format::ics},      {"xlsx", Format::workbook}, {"xlsm", Format::workbook},
        {"xls", Format::workbook}, {"ods", Format::workbook}};
    name = name.substr(0, name.find('?'));
    const auto found = formats.find(lowercase(name.substr(name.rfind('.') + 1)));
    return found != formats.end() ? std::optional(found->second) : std::nullopt;
}

void complete_source(Source& source, const yaml::Node& node) {
    const std::array origins{source.file.has_value(), !source.url.empty(), !source.topic.empty(),
                             !source.from.empty()};
    if (std::count(origins.begin(), origins.end(), true) != 1) {
        throw BadInput(source.location, "a source needs one of file, url, topic and from");
    }
    if (source.is_replaceable && !source.file) {
        throw BadInput(yaml::location_of(node, "replaceable"),
                       "replaceable: only a source with a `file` can be replaced");
    }
    source.format = source.format || source.topic.empty() ? source.format : Format::json;
    const std::string url = lowercase(source.url);
    if (!url.empty() && !url.starts_with("http://") && !url.starts_with("https://") &&
        !url.starts_with("webcal://") && !url.starts_with("webcals://") && !url.starts_with("${")) {
        throw BadInput(yaml::location_of(node, "url"),
                       "url: expected an address that starts with http://, https:// or webcal://");
    }
    source.format = source.format ? source.format
                                  : format_by_ending(source.file ? source.file->typed : source.url);
    if (!source.format && source.file) {
        throw BadInput(source.location,
                       "the source's name does not show its format; add `format: csv`, json, feed, "
                       "ics or workbook");
    }
    if (source.options.delimiter.size() > 1 && source.options.delimiter != "tab") {
        throw BadInput(yaml::location_of(node, "delimiter"),
                       "delimiter: expected one ASCII character, or tab");
    }

    const ReadOptions& options = source.options;
    source.id = fmt::format(
        "{}|{}|{}|{}|{}|{}|{}|{}|{}|{}", source.file ? source.file->path.string() : "", source.url,
        static_cast<int>(source.format.value_or(Format::csv)), options.encoding, options.delimiter,
        static_cast<int>(options.decimal), static_cast<int>(options.dates),
        options.skip.value_or(-1), options.path, options.days);
    source.id += options.sheet.empty() ? "" : "|sheet:" + options.sheet;
    source.id += source.format ? "" : "|any format";
    source.id += options.attendee.empty() ? "" : "|attendee:" + options.attendee;
    source.id += options.zip ? "|zip" : "";
    source.id += source.topic.empty() ? "" : "|mqtt:" + source.topic;
    for (const auto& [name, value] : source.headers) {
        source.id += fmt::format("|{}: {}", name, value);
    }
}

// A source may come only from those above it, so there are no loops.
void find_origins(Source& source, const std::vector<Source>& above, const FileLocation& location) {
    if (source.from.empty()) {
        source.origins = {above.size()};
    }
    for (const std::string& name : source.from) {
        const auto other = std::ranges::find(above, name, &Source::name);
        if (other == above.end()) {
            throw BadInput(location,
                           fmt::format("from: no source above this one is called {}", quote(name)));
        }
        if (source.origins.size() + other->origins.size() > most_sources) {
            throw BadInput(location, "from: this is past the limit of 64 merged sources");
        }
        source.origins.insert(source.origins.end(), other->origins.begin(), other->origins.end());
        source.inputs.insert(other->inputs.begin(), other->inputs.end());
    }
    source.inputs.insert(source.origins.begin(), source.origins.end());
    for (const Source& other : above) {
        if (source.query.mentions(other.name)) {
            source.inputs.insert(other.inputs.begin(), other.inputs.end());
        }
    }
}

std::vector<Source> read_sources(const yaml::Node& node, yaml::Report& report) {
    if (node.type != yaml::Node::Type::map || node.entries.size() > most_sources) {
        yaml::reject(node, "a map of at most 64 names, such as { menu: { file: menu.csv } }");
    }
    std::vector<Source> all;
    for (const yaml::Entry& entry : node.entries) {
        Source source{entry.key, entry.location};
        const size_t watched = report.files.size();
        if (report.attempt(
                [&] { yaml::read_keys(*entry.value, source_keys(source), "a source", report); })) {
            report.attempt([&] { complete_source(source, *entry.value); });
        }
        report.files.resize(watched);  // a change of data is no reason to read the layout again
        report.attempt([&] { find_origins(source, all, yaml::location_of(*entry.value, "from")); });
        all.push_back(std::move(source));
    }
    return all;
}

void add_words(const yaml::Node& node, std::set<std::string>& words) {
    for (auto at = node.text.begin(); at != node.text.end();) {
        const auto end = std::find_if_not(at, node.text.end(), is_word_letter);
        words.insert(lowercase(std::string(at, end)));
        at = std::find_if(end, node.text.end(), is_word_letter);
    }
    for (const yaml::NodePtr& item : node.items) {
        add_words(*item, words);
    }
    for (const yaml::Entry& entry : node.entries) {
        if (entry.key != "type" && entry.key != "url" && entry.key != "headers") {
            add_words(*entry.value, words);
        }
    }
}

}  // namespace

void note_names_in_use(const yaml::Node& layout, std::vector<Source>& all) {
    if (std::ranges::all_of(all, &std::string::empty, &Source::url) &&
        std::ranges::none_of(all, &Source::is_replaceable)) {
        return;
    }
    const auto words = std::make_shared<std::set<std::string>>();
    add_words(layout, *words);
    for (Source& source : all) {
        source.words_in_layout = words;
    }
}

yaml::Keys source_keys(Source& source) {
    using namespace std::chrono_literals;
    const auto format = yaml::choice<Format>({{"csv", Format::csv},
                                              {"json", Format::json},
                                              {"feed", Format::feed},
                                              {"ics", Format::ics},
                                              {"workbook", Format::workbook},
                                              {"xlsx", Format::workbook},
                                              {"ods", Format::workbook}});
    const auto decimal = yaml::choice<DecimalMark>({{"auto", DecimalMark::unknown},
                                                    {"point", DecimalMark::point},
                                                    {"comma", DecimalMark::comma}});
    const auto order = yaml::choice<DateOrder>({{"auto", DateOrder::unknown},
                                                {"day-first", DateOrder::day_first},
                                                {"month-first", DateOrder::month_first}});
    ReadOptions& options = source.options;
    return yaml::Keys{
               key("file", source.file, asset(),
                   "The file to read. It is read again whenever it changes"),
               key("replaceable", source.is_replaceable, yaml::boolean(),
                   "Lets the owner upload another file in its place, on the management page"),
               key("url", source.url, fixed_text(),
                   "The HTTP or HTTPS address to read. It may hold secrets as "
                   " `${env:NAME}` or `${file:PATH}`"),
               key("topic", source.topic, mqtt_topic(),
                   "A topic on the sign's MQTT broker. Its last message is the data, in JSON "
                   "unless "
                   "`format` says otherwise"),
               key("from", source.from, single_or_list(yaml::text()),
                   "Takes the rows of a source above this one. The rows of several are merged, and "
                   "each gains a `source` column"),
               key("format", source.format, format,
                   "`feed` is RSS or Atom, and `workbook`, `xlsx` and `ods` each read Excel and "
                   "OpenDocument files. By default, the ending of the name decides, or else the "
                   "server's answer"),
               key("headers", source.headers, yaml::map_of(fixed_text()),
                   "Headers to send with the request. They may hold secrets as `url` may"),
               key("refresh", source.refresh, duration(1s), "How long to wait between requests"),
               key("timeout", source.timeout, duration(10ms), "How long a whole request may take"),
               key("stale_after", source.stale_after, duration(1s),
                   "The age at which the rows count as stale. By default it is three times "
                   "`refresh`, and a file or a topic is stale only while it cannot be read"),
               key("encoding", options.encoding, yaml::text(),
                   "The encoding of the text, such as `windows-1250`. By default it is detected"),
               key("delimiter", options.delimiter, yaml::text(),
                   "What separates the cells of a CSV file: one ASCII character, or `tab`. By "
                   "default it is detected"),
               key("skip", options.skip, yaml::integer(0, 10'000),
                   "How many lines of a CSV file, or rows of a sheet, are above the header. By "
                   "default they are detected"),
               key("sheet", options.sheet, yaml::text(),
                   "Which sheet of a workbook to read, by its name or its number from 1. By "
                   "default it is the first visible one"),
               key("decimal", options.decimal, decimal, "The decimal mark of a CSV file"),
               key("dates", options.dates, order, "How to read 01/02/2026"),
               key("path", options.path, yaml::text(),
                   "Where the rows are in a JSON file, such as `data.items`"),
               key("zip", options.zip, yaml::boolean(),
                   "Makes rows of a JSON object's parallel lists, with a column for each list"),
               key("attendee", options.attendee, yaml::text(),
                   "The email address whose answer makes a calendar's event `declined`. By default "
                   "it is the calendar's name, or else the rooms that were invited"),
               key("days", options.days, yaml::integer(1, 3660),
                   "How many days of a calendar to read, from today"),
           } +
           query_keys(source.query);
}

yaml::ValueType<std::vector<Source>> sources() {
    const yaml::ValueType<Source> one = yaml::record("source", "a source", source_keys);
    return {"map of sources", read_sources,
            [print = one.print](yaml::Json& json, const std::vector<Source>& all) {
                for (const Source& source : all) {
                    print(yaml::member_of(json, source.name), source);
                }
            },
            yaml::map_schema(one.schema)};
}

yaml::ValueType<std::string> mqtt_topic() {
    yaml::ValueType<std::string> kind = yaml::text();
    kind.name = "topic";
    kind.read = [](const yaml::Node& node, yaml::Report& report) {
        std::string topic = fixed_text().read(node, report);
        if (topic.empty() || topic.size() > 1024 ||
            topic.find_first_of("+#") != std::string::npos || escape_controls(topic) != topic) {
            yaml::reject(node, "a topic such as shop/queue, without + or #");
        }
        return topic;
    };
    return kind;
}

yaml::ValueType<std::string> source_name() {
    return yaml::name_of_a("source");
}

}  // namespace vitrine::ui
