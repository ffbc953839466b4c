#include <libxml/HTMLparser.h>

#include <algorithm>
#include <cstdlib>

#include "base/owned.h"
#include "ui/formats/html_module.h"

namespace vitrine::ui {
namespace {

std::string_view view_of(const xmlChar* text) {
    return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

bool is_one_of(const xmlNode& element, std::initializer_list<std::string_view> names) {
    return std::find(names.begin(), names.end(), view_of(element.name)) != names.end();
}

bool is_hidden(const xmlNode& element) {
    return is_one_of(element, {"script", "style", "title", "template"});
}

bool is_inline(const xmlNode& element) {
    return is_one_of(element, {"a",   "abbr", "b",     "bdi",  "big",    "cite", "code", "del",
                               "em",  "font", "i",     "ins",  "kbd",    "mark", "q",    "s",
                               "sub", "sup",  "small", "span", "strong", "time", "u",    "wbr"});
}

std::string_view attribute(const xmlNode& element, std::string_view name) {
    for (const xmlAttr* found = element.properties; found != nullptr; found = found->next) {
        if (view_of(found->name) == name && found->children != nullptr) {
            return view_of(found->children->content);
        }
    }
    return "";
}

// A page that loads its pictures late keeps the real address in data-src.
std::string_view picture_in(const xmlNode& image) {
    for (const std::string_view side : {attribute(image, "width"), attribute(image, "height")}) {
        if (side == "0" || side == "1") {
            return "";
        }
    }
    const std::string_view address = attribute(image, "src");
    return address.empty() || address.starts_with("data:") ? attribute(image, "data-src") : address;
}

// The recursion is bounded: see `parse`.
void collect(const xmlNode* node, HtmlContent& content) {
    for (; node != nullptr; node = node->next) {
        if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE) {
            content.text += view_of(node->content);
        } else if (node->type == XML_ELEMENT_NODE && !is_hidden(*node)) {
            if (content.image.empty() && view_of(node->name) == "img") {
                content.image = picture_in(*node);
            }
            const std::string_view edge = is_inline(*node) ? "" : "\n";
            content.text += edge;
            collect(node->children, content);
            content.text += edge;
        } else if (node->type == XML_ELEMENT_NODE) {
            content.text += '\n';
        }
    }
}

HtmlContent parse(std::string_view html) {
    // Sources are read on several threads, and this must run before the first of them parses.
    [[maybe_unused]] static const bool is_ready = (xmlInitParser(), true);

    // Within a paragraph the parser keeps the spaces between inline elements.
    const std::string page = "<p>" + std::string(html);

    // libxml2 gives up 256 elements deep, which tags that are never closed can reach. A short text
    // cannot nest deeply enough to do harm, so it is spared that limit.
    constexpr size_t short_text = 8192;
    const int depth_option = page.size() < short_text ? XML_PARSE_HUGE : 0;
    const Owned<xmlDoc, xmlFreeDoc> document(
        htmlReadMemory(page.data(), static_cast<int>(page.size()), nullptr, "UTF-8",
                       HTML_PARSE_NOERROR | HTML_PARSE_NOWARNING | HTML_PARSE_NONET |
                           HTML_PARSE_IGNORE_ENC | depth_option));
    HtmlContent content;
    if (document) {
        collect(document->children, content);
    }
    return content;
}

}  // namespace

VITRINE_EXPORT_MODULE(HtmlModule, parse);

}  // namespace vitrine::ui
