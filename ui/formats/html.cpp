#include "ui/formats/html.h"

#include <glib.h>

#include <algorithm>

#include "base/strings.h"
#include "base/unicode.h"

namespace vitrine::ui {
namespace {

bool starts_reference(std::string_view text) {
    constexpr size_t longest_name = 32;
    const std::string_view name = text.substr(1, text.substr(1, longest_name).find(';'));
    return !name.empty() && text.substr(1 + name.size()).starts_with(';') &&
           std::ranges::all_of(
               name, [](char letter) { return g_ascii_isalnum(letter) || letter == '#'; });
}

// A `<` that is never closed, as in "x<y", is text, though a browser would drop the rest.
std::string with_text_escaped(std::string_view text, size_t end_of_tags) {
    std::string escaped;
    for (size_t at = 0; at < text.size(); ++at) {
        const bool starts_tag =
            at + 1 < end_of_tags &&
            (g_ascii_isalpha(text[at + 1]) || text[at + 1] == '/' || text[at + 1] == '!');
        if (text[at] == '<' && !starts_tag) {
            escaped += "&lt;";
        } else if (text[at] == '&' && !starts_reference(text.substr(at))) {
            escaped += "&amp;";
        } else {
            escaped += text[at];
        }
    }
    return escaped;
}

// XML's own references may have made any bytes. Those from 128 to 159 mean Windows-1252.
std::string as_one_line(std::string_view rest) {
    std::string line;
    while (!rest.empty()) {
        const size_t valid = valid_utf8_length(rest);
        for (size_t at = 0; at < valid; ++at) {
            const auto byte = static_cast<unsigned char>(rest[at]);
            if (byte == 0xc2 && static_cast<unsigned char>(rest[at + 1]) < 0xa0) {
                append_utf8(line, from_windows_1252(rest[++at]));
            } else if (byte > ' ' || !line.ends_with(' ')) {
                line += byte > ' ' ? rest[at] : ' ';
            }
        }
        rest.remove_prefix(std::min(valid + 1, rest.size()));
    }
    return std::string(trim(line));
}

HtmlContent parse_if_needed(std::string_view raw, bool has_tags) {
    std::string text = as_one_line(raw);
    const size_t end_of_tags = has_tags ? text.rfind('>') + 1 : 0;
    bool is_plain = text.find('<') >= end_of_tags;
    for (size_t at = text.find('&'); is_plain && at != std::string::npos;
         at = text.find('&', at + 1)) {
        is_plain = !starts_reference(std::string_view(text).substr(at));
    }
    if (is_plain) {
        return {std::move(text)};
    }
    const HtmlContent content =
        load_module<HtmlModule>().parse(with_text_escaped(text, end_of_tags));
    return {as_one_line(content.text), as_one_line(content.image)};
}

}  // namespace

HtmlContent read_html(std::string_view html) {
    return parse_if_needed(html, true);
}

std::string resolve_entities(std::string_view text) {
    return parse_if_needed(text, false).text;
}

}  // namespace vitrine::ui
