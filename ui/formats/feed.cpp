// Reads RSS 0.9 to 2.0, and Atom.

#include <fmt/core.h>

#include <glib.h>

#include <pugixml.hpp>

#include "base/owned.h"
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
    return Value::of_text(html ? read_html(content).text : resolve_entities(content));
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

// An attachment says what it is by its `medium` or its `type`, or else by its address.
bool is_picture(const xml_node& attachment, std::string_view address) {
    const std::string medium = lowercase(attachment.attribute("medium").value());
    const std::string type = lowercase(attachment.attribute("type").value());
    if (!medium.empty() || (!type.empty() && type != "application/octet-stream")) {
        return medium == "image" || type.starts_with("image");
    }
    const std::string path = lowercase(address.substr(0, address.find_first_of("?#")));
    const std::string ending = path.substr(std::min(path.find_last_of("./"), path.size()));
    return ending != ".mp3" && ending != ".m4a" && ending != ".mp4" && ending != ".ogg" &&
           ending != ".webm" && ending != ".mov" && ending != ".pdf" && type.empty();
}

// A full picture is better than a thumbnail, and then a wider one than a narrower.
struct FeedPicture {
    std::pair<int, int> rank;
    std::string address;
};

// Media RSS may put its elements in a <media:group>, and a thumbnail in a <media:content>.
void find_attached_picture(const xml_node& parent, FeedPicture& best, int depth = 0) {
    for (const xml_node& node : parent.children()) {
        const std::string name = local_name(node);
        const std::string address =
            node.attribute("url").as_string(node.attribute("href").as_string(
                name == "image" ? node.text().as_string(node.child_value("url")) : ""));
        const bool is_attachment =
            name == "enclosure" || name == "content" ||
            (name == "link" && std::string_view(node.attribute("rel").value()) == "enclosure");
        const bool is_full = is_attachment && is_picture(node, address);
        const std::pair rank(is_full ? 2 : 1, node.attribute("width").as_int());
        if ((is_full || name == "thumbnail" || name == "image") && !trim(address).empty() &&
            rank > best.rank) {
            best = {rank, resolve_entities(address)};
        }
        if (depth < 2 && (name == "group" || name == "content")) {
            find_attached_picture(node, best, depth + 1);
        }
    }
}

std::string picture_in_text(const xml_node& item) {
    for (const std::string_view name : {"description", "summary", "content", "encoded"}) {
        const xml_node text = child_named(item, {name});
        const xml_node element =
            text.find_node([](const xml_node& node) { return local_name(node) == "img"; });
        const std::string html = content_of(text);
        std::string address = resolve_entities(element.attribute("src").value());
        if (address.empty() && lowercase(html).find("<img") != std::string::npos) {
            address = read_html(html).image;
        }
        if (!address.empty()) {
            return address;
        }
    }
    return {};
}

// A relative address is taken to be relative to the item's own page.
Value image_of(const xml_node& item) {
    FeedPicture attached;
    find_attached_picture(item, attached);
    const std::string address = attached.address.empty() ? picture_in_text(item) : attached.address;
    if (address.empty() || g_uri_peek_scheme(address.c_str()) != nullptr) {
        return Value::of_text(address);
    }
    const Owned<char, g_free> whole(g_uri_resolve_relative(
        link_of(item).text.c_str(), address.c_str(), G_URI_FLAGS_ENCODED, nullptr));
    return Value::of_text(whole ? whole.get() : address);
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

    Table table{{"title", "summary", "link", "date", "author", "image"}};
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
                image_of(item),
            });
            reading.check_size(table, reading.start);
        }
    }
    return table;
}

}  // namespace vitrine::ui
