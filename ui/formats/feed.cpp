// RSS 0.9 to 2.0, and Atom.

#include <fmt/core.h>

#include <pugixml.hpp>

#include "base/strings.h"
#include "base/unicode.h"
#include "ui/formats/html.h"
#include "ui/formats/readers.h"

namespace vitrine::ui {
namespace {

using pugi::xml_node;

std::string local_name(const xml_node& node) {
    const std::string_view name = node.name();
    return lowercase(name.substr(name.find(':') + 1));
}

// The first child that has one of the names and some content. A name in the item's own namespace
// wins, so that <media:title> does not hide <title>.
xml_node child_named(const xml_node& item, std::initializer_list<std::string_view> names) {
    const std::string_view own = item.name();
    const std::string prefix(own.substr(0, own.find(':') + 1));
    for (const bool any_namespace : {false, true}) {
        for (const std::string_view name : names) {
            for (const xml_node& child : item.children()) {
                const bool named = any_namespace
                                       ? local_name(child) == name
                                       : lowercase(child.name()) == prefix + std::string(name);
                if (named && child.first_child()) {
                    return child;
                }
            }
        }
    }
    return {};
}

std::string content_of(xml_node node) {
    struct Collector : pugi::xml_tree_walker {
        bool for_each(xml_node& found) override {
            const std::string name = local_name(found);
            text += name == "p" || name == "br" || name == "li" ? " " : found.value();
            return true;
        }
        std::string text;
    } collector;
    node.traverse(collector);
    return collector.text;
}

// RSS does not say whether a title is HTML. One with a closing tag is taken to be.
Value text_of(const xml_node& node, bool html_by_default) {
    const std::string content = content_of(node);
    const std::string_view type = node.attribute("type").value();
    const bool html = type.empty() ? html_by_default || content.find("</") != std::string::npos
                                   : type.ends_with("html") && type != "xhtml";
    return Value::of_text(html ? html_to_text(content) : resolve_entities(content));
}

Value link_of(const xml_node& item) {
    for (const xml_node& child : item.children()) {
        const std::string_view relation = child.attribute("rel").as_string("alternate");
        if (local_name(child) == "link" && relation == "alternate") {
            return Value::of_text(
                resolve_entities(child.attribute("href").as_string(content_of(child).c_str())));
        }
    }
    return Value::of_text("");
}

Value date_of(const xml_node& item, std::string_view text, ReadContext& reading) {
    const xml_node node = child_named(item, {"pubdate", "published", "date", "issued", "updated"});
    Value value = text_of(node, false);
    if (const std::optional<DateTime> date = parse_date(value.text, reading.options.dates)) {
        return Value::of_time(date->instant(reading.zone), reading.zone, !date->time_of_day);
    }
    if (constexpr size_t most_warnings = 3;
        !value.text.empty() && reading.warnings.size() < most_warnings) {
        reading.warnings.push_back(
            {location_in(text, node.offset_debug(), reading.start),
             fmt::format("warning: the date {} is ambiguous or unknown, so it stays text",
                         quote(value.text))});
    }
    return value;
}

}  // namespace

Table read_feed(std::string_view text, ReadContext& reading) {
    pugi::xml_document document;
    const pugi::xml_parse_result parsed = document.load_buffer(
        text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata, pugi::encoding_utf8);
    if (!parsed) {
        throw BadInput(
            location_in(text, parsed.offset, reading.start),
            fmt::format("not valid XML ({}); the feed may be cut short", parsed.description()));
    }
    const xml_node root = document.document_element();
    const std::string kind = local_name(root);
    if (kind != "rss" && kind != "rdf" && kind != "feed") {
        throw BadInput(reading.start,
                       fmt::format("expected an RSS or Atom feed, found {}", quote(kind)));
    }

    Table table{{"title", "summary", "link", "date", "author"}};
    for (const xml_node& parent : {child_named(root, {"channel"}), root}) {
        for (const xml_node& item : parent.children()) {
            if (local_name(item) != "item" && local_name(item) != "entry") {
                continue;
            }
            const xml_node author = child_named(item, {"author", "creator"});
            table.rows.push_back({
                text_of(child_named(item, {"title"}), false),
                text_of(child_named(item, {"description", "summary", "content", "encoded"}),
                        kind != "feed"),
                link_of(item),
                date_of(item, text, reading),
                text_of(kind == "feed" ? child_named(author, {"name"}) : author, false),
            });
            reading.check_size(table, reading.start);
        }
    }
    return table;
}

}  // namespace vitrine::ui
