#include "ui/formats/html.h"

#include <algorithm>
#include <charconv>
#include <map>

#include "base/strings.h"
#include "base/unicode.h"

namespace vitrine::ui {
namespace {

std::map<std::string_view, char32_t> make_entities() {
    std::map<std::string_view, char32_t> entities{
        {"amp", U'&'},    {"lt", U'<'},     {"gt", U'>'},    {"quot", U'"'},   {"apos", U'\''},
        {"euro", U'€'},   {"ndash", U'–'},  {"mdash", U'—'}, {"lsquo", U'‘'},  {"rsquo", U'’'},
        {"sbquo", U'‚'},  {"ldquo", U'“'},  {"rdquo", U'”'}, {"bdquo", U'„'},  {"lsaquo", U'‹'},
        {"rsaquo", U'›'}, {"hellip", U'…'}, {"bull", U'•'},  {"trade", U'™'},  {"dagger", U'†'},
        {"permil", U'‰'}, {"minus", U'−'},  {"larr", U'←'},  {"rarr", U'→'},   {"uarr", U'↑'},
        {"darr", U'↓'},   {"OElig", U'Œ'},  {"oelig", U'œ'}, {"Scaron", U'Š'}, {"scaron", U'š'},
        {"Yuml", U'Ÿ'},   {"prime", U'′'},  {"Prime", U'″'}, {"le", U'≤'},     {"ge", U'≥'},
        {"ne", U'≠'},     {"hearts", U'♥'}, {"ensp", U' '},  {"emsp", U' '},   {"thinsp", U' '},
        {"zwj", 0x200d},  {"zwnj", 0x200c}, {"lrm", 0x200e}, {"rlm", 0x200f}};

    constexpr std::string_view from_a0 =
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
        "plusmn sup2 sup3 "
        "acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute "
        "Acirc Atilde Auml "
        "Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve "
        "Oacute Ocirc Otilde "
        "Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde "
        "auml aring aelig "
        "ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc "
        "otilde ouml divide "
        "oslash ugrave uacute ucirc uuml yacute thorn yuml";
    char32_t code_point = 0xa0;
    for (const std::string_view name : split(from_a0, ' ')) {
        entities[name] = code_point++;
    }
    return entities;
}

// 0 if `name`, the text between & and ;, is not a reference.
char32_t character_named(std::string_view name) {
    static const std::map<std::string_view, char32_t> entities = make_entities();
    if (!name.starts_with('#')) {
        const auto found = entities.find(name);
        return found != entities.end() ? found->second : 0;
    }
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    uint32_t number = 0;
    const auto parsed = std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(),
                                        number, hex ? 16 : 10);
    const bool is_character = number <= 0x10ffff && (number < 0xd800 || number >= 0xe000);
    return parsed.ptr == name.data() + name.size() && is_character ? number : 0;
}

// Where the tag, comment, script or style that starts at `open` ends.
size_t markup_end(const std::string& lower, size_t open) {
    for (const auto& [start, end] : {std::pair("<!--", "--"), std::pair("<script", "</script"),
                                     std::pair("<style", "</style")}) {
        if (std::string_view(lower).substr(open).starts_with(start)) {
            return lower.find('>', lower.find(end, open + 2));
        }
    }
    return lower.find('>', open);
}

bool parts_words(std::string_view tag) {
    const size_t start = tag.find_first_not_of("</");
    const std::string_view name = tag.substr(start, tag.find_first_of(" />\n", start) - start);
    const auto inline_tags = {"a",   "b",   "i",     "u",    "em",   "strong", "span",
                              "sub", "sup", "small", "code", "abbr", "font"};
    return std::find(inline_tags.begin(), inline_tags.end(), name) == inline_tags.end();
}

}  // namespace

std::string resolve_entities(std::string_view text) {
    constexpr size_t longest_name = 10;
    std::string resolved;
    for (size_t at = 0; at < text.size(); ++at) {
        const size_t length =
            text[at] == '&' ? text.substr(at + 1, longest_name).find(';') : std::string_view::npos;
        if (const char32_t character = length != std::string_view::npos
                                           ? character_named(text.substr(at + 1, length))
                                           : 0) {
            append_utf8(resolved, character);
            at += length + 1;
        } else {
            resolved += text[at];
        }
    }

    // XML's own references may have made any bytes. Those from 128 to 159 mean Windows-1252.
    std::string line;
    for (std::string_view rest = resolved; !rest.empty();) {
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

std::string html_to_text(std::string_view html) {
    const std::string lower = lowercase(html);
    std::string text;
    for (size_t at = 0; at < html.size(); ++at) {
        const char next = lower[at + 1];
        if (html[at] != '<' || !((next >= 'a' && next <= 'z') || next == '/' || next == '!')) {
            text += html[at];
            continue;
        }
        const size_t end = markup_end(lower, at);
        if (end == std::string::npos) {
            text += html.substr(at);
            break;
        }
        text += parts_words(std::string_view(lower).substr(at, end + 1 - at)) ? " " : "";
        at = end;
    }
    return resolve_entities(text);
}

}  // namespace vitrine::ui
