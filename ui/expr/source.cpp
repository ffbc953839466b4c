#include "ui/expr/source.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/strings.h"
#include "ui/expr/eval_context.h"

namespace vitrine::ui {
namespace {

std::optional<Format> format_by_ending(std::string_view name) {
    static const std::map<std::string, Format> formats{
        {"csv", Format::csv},  {"tsv", Format::csv},  {"json", Format::json},
        {"xml", Format::feed}, {"rss", Format::feed}, {"atom", Format::feed},
        {"ics", Format::ics}};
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
    source.format = source.format || source.topic.empty() ? source.format : Format::json;
    const std::string url = lowercase(source.url);
    if (!url.empty() && !url.starts_with("http://") && !url.starts_with("https://") &&
        !url.starts_with("${")) {
        throw BadInput(yaml::location_of(node, "url"),
                       "url: expected an address that starts with http:// or https://");
    }
    source.format = source.format ? source.format
                                  : format_by_ending(source.file ? source.file->typed : source.url);
    if (!source.format && source.from.empty()) {
        throw BadInput(
            source.location,
            "the source's name does not show its format; add `format: csv`, json, feed or ics");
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
    source.id += source.topic.empty() ? "" : "|mqtt:" + source.topic;
    for (const auto& [name, value] : source.headers) {
        source.id += fmt::format("|{}: {}", name, value);
    }
}

// A source may come only from one above it, so there are no loops.
std::vector<Source> read_sources(const yaml::Node& node, yaml::Report& report) {
    constexpr size_t most_sources = 64;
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
        if (!source.from.empty() && std::none_of(all.begin(), all.end(), [&](const Source& other) {
                return other.name == source.from;
            })) {
            report.error(
                yaml::location_of(*entry.value, "from"),
                fmt::format("from: no source above this one is called {}", quote(source.from)));
        }
        all.push_back(std::move(source));
    }
    return all;
}

const Source& source_called(const std::string& name, const EvalContext& context) {
    const std::vector<Source>& all = context.declared_sources();
    return *std::find_if(all.begin(), all.end(),
                         [&](const Source& source) { return source.name == name; });
}

const SourceState& state_of(const Source& source, EvalContext& context) {
    return context.source(source.id);
}

void apply(const Query& query, Selection& selection, EvalContext& context) {
    if (query.where) {
        std::erase_if(selection.rows, [&](const Row* row) {
            return !query.where->holds(context, {selection.table, row});
        });
    }
    const bool descending = query.sort.starts_with('-');
    if (!query.sort.empty() && !selection.rows.empty()) {
        const std::string column = query.sort.substr(descending ? 1 : 0);
        std::vector<std::pair<SortKey, const Row*>> keyed;
        for (const Row* row : selection.rows) {
            const Value cell = cell_of({selection.table, row}, column, {}, context);
            keyed.emplace_back(sort_key(cell, context.locale()), row);
        }
        std::stable_sort(keyed.begin(), keyed.end(), [&](const auto& a, const auto& b) {
            return descending ? b.first < a.first : a.first < b.first;
        });
        std::transform(keyed.begin(), keyed.end(), selection.rows.begin(),
                       [](const auto& pair) { return pair.second; });
    }
    if (query.limit && std::ssize(selection.rows) > *query.limit) {
        selection.rows.resize(*query.limit);
    }
}

}  // namespace

yaml::Keys query_keys(Query& query) {
    return {
        key("where", query.where, expression(NameScope::of_a_row),
            "Keeps the rows for which this holds"),
        key("sort", query.sort, yaml::text(), "A column to order them by; `-price` descends"),
        key("limit", query.limit, yaml::integer(0, 1'000'000), "Keeps only the first so many"),
    };
}

yaml::Keys source_keys(Source& source) {
    using namespace std::chrono_literals;
    const auto format = yaml::choice<Format>({{"csv", Format::csv},
                                              {"json", Format::json},
                                              {"feed", Format::feed},
                                              {"ics", Format::ics}});
    const auto decimal = yaml::choice<DecimalMark>({{"auto", DecimalMark::unknown},
                                                    {"point", DecimalMark::point},
                                                    {"comma", DecimalMark::comma}});
    const auto order = yaml::choice<DateOrder>({{"auto", DateOrder::unknown},
                                                {"day-first", DateOrder::day_first},
                                                {"month-first", DateOrder::month_first}});
    ReadOptions& options = source.options;
    return yaml::Keys{
               key("file", source.file, asset(), "A file, which is watched"),
               key("url", source.url, fixed_text(),
                   "An HTTP or HTTPS address. It may hold `${env:NAME}` or `${file:PATH}`"),
               key("topic", source.topic, mqtt_topic(),
                   "On the sign's MQTT broker. Its last message is the data, in JSON unless "
                   "`format` says otherwise"),
               key("from", source.from, yaml::text(),
                   "Another source, above this one, whose rows this one selects from"),
               key("format", source.format, format,
                   "`feed` is RSS or Atom. Default: by the name's ending"),
               key("headers", source.headers, yaml::map_of(fixed_text()),
                   "For the request. They may hold secrets as `url` may"),
               key("refresh", source.refresh, duration(1s), "Between requests"),
               key("timeout", source.timeout, duration(10ms), "For a whole request"),
               key("stale_after", source.stale_after, duration(1s),
                   "Default: three times `refresh`; for a file or a topic, only while it cannot be "
                   "read"),
               key("encoding", options.encoding, yaml::text(),
                   "Such as `windows-1250`. Default: detected"),
               key("delimiter", options.delimiter, yaml::text(),
                   "Of CSV: one ASCII character, or `tab`. Default: detected"),
               key("skip", options.skip, yaml::integer(0, 10'000),
                   "Lines above a CSV file's header. Default: detected"),
               key("decimal", options.decimal, decimal, "The decimal mark of a CSV file"),
               key("dates", options.dates, order, "How to read 01/02/2026"),
               key("path", options.path, yaml::text(),
                   "To the rows of a JSON file, such as `data.items`"),
               key("days", options.days, yaml::integer(1, 3660), "Of a calendar, from today"),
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

Selection select_rows(const std::string& source, EvalContext& context, const Query& query) {
    const Source& declared = source_called(source, context);
    Selection selection;
    if (!declared.from.empty()) {
        selection = select_rows(declared.from, context);
    } else if ((selection.table = state_of(declared, context).table.get()) != nullptr) {
        for (const Row& row : selection.table->rows) {
            selection.rows.push_back(&row);
        }
    }
    apply(declared.query, selection, context);
    apply(query, selection, context);
    return selection;
}

std::optional<Value> source_property(const std::string& source, std::string_view name,
                                     EvalContext& context) {
    const Source& declared = source_called(source, context);
    if (!declared.from.empty()) {
        return source_property(declared.from, name, context);
    }
    const SourceState& state = state_of(declared, context);
    if (name == "updated") {
        return state.table ? Value::of_time(state.updated, context.zone()) : Value();
    }
    if (name != "stale") {
        return std::nullopt;
    }
    if (!state.table || (declared.url.empty() && !declared.stale_after)) {
        return Value::of_boolean(!state.table || state.failing);
    }

    // A copy from the future means that the clock is wrong, and so the copy's age unknown.
    const Time expiry = state.updated + declared.stale_after.value_or(3 * declared.refresh);
    context.expect(expiry);
    return Value::of_boolean(context.now >= expiry ||
                             (state.failing && context.now < state.updated));
}

}  // namespace vitrine::ui
