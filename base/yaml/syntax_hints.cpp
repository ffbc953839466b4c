#include "base/yaml/syntax_hints.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "base/strings.h"
#include "base/unicode.h"

namespace vitrine::yaml {
namespace {

constexpr size_t npos = std::string_view::npos;
constexpr size_t max_slips = 100;

bool opens_block_scalar(std::string_view line) {
    line = trim(line.substr(0, line.find(" #")));
    line = line.substr(0, line.find_last_not_of("+-0123456789") + 1);
    return line.ends_with(" |") || line.ends_with(" >");
}

// "#102030" if `text` starts with a colour.
std::string_view leading_colour(std::string_view text) {
    if (!text.starts_with('#')) {
        return {};
    }
    text = text.substr(0, 10);
    const std::string_view colour = text.substr(0, text.find_first_of(" ,}]\n"));
    const size_t digits = colour.size() - 1;
    const bool is_hex = colour.find_first_not_of("0123456789abcdefABCDEF", 1) == npos;
    return is_hex && (digits == 3 || digits == 4 || digits == 6 || digits == 8) ? colour : "";
}

// Where a colour starts a comment that swallows the closing bracket of its line.
std::optional<size_t> swallowing_colour(std::string_view line) {
    char open_quote = 0;
    for (size_t i = 1; i < line.size(); ++i) {
        const bool starts_word = line[i - 1] == ' ' || line[i - 1] == '[';
        if (open_quote != 0) {
            open_quote = line[i] == open_quote ? '\0' : open_quote;
        } else if (starts_word && (line[i] == '"' || line[i] == '\'')) {
            open_quote = line[i];
        } else if (starts_word && line[i] == '#') {
            const bool swallows =
                !leading_colour(line.substr(i)).empty() && line.find_first_of(",}]", i) != npos;
            return swallows ? std::optional(i) : std::nullopt;
        }
    }
    return std::nullopt;
}

// What a word processor or a web page has put in place of what was typed, and where.
std::optional<std::pair<size_t, std::string_view>> typed_slip(std::string_view line) {
    if (line.starts_with("```")) {
        return std::pair(0, "a code fence (```) is not YAML; remove this line");
    }
    if (const size_t at = line.find(":\u00a0"); at != npos) {
        return std::pair(at + 1, "a no-break space follows this colon; YAML needs a plain space");
    }
    if (const size_t at = std::min(line.find(": \u201c"), line.find(": \u2018")); at != npos) {
        return std::pair(at + 2, "YAML does not take curly quotes for quotes; use straight ones");
    }
    return std::nullopt;
}

std::string in_plain_words(const std::string& parser_message) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 8> advice{{
        {"end of map flow", "a '{' is not closed, or text with ',' or '#' in it needs quotes"},
        {"end of sequence flow", "a '[' is not closed, or a ',' is missing"},
        {"end of map", "this line is not indented like the keys beside it"},
        {"end of sequence", "this line is not indented like the items beside it"},
        {"illegal map value", "check the indentation, and put text with ': ' in it in quotes"},
        {"illegal EOF", "a quote is not closed"},
        {"unknown token", "put text that starts with punctuation, such as %H, in quotes"},
        {"escape", "inside double quotes write \\\\ for a backslash, or use single quotes"},
    }};
    for (const auto& [symptom, remedy] : advice) {
        if (parser_message.find(symptom) != npos) {
            return fmt::format("not valid YAML ({}); {}", parser_message, remedy);
        }
    }
    return fmt::format("not valid YAML ({})", parser_message);
}

}  // namespace

std::vector<Problem> indentation_slips(std::string_view text, const FileLocation& start) {
    std::vector<Problem> slips;
    size_t block_parent = npos;  // indentation of the line that opened the current block scalar
    int number = 0;
    for (const std::string_view line : split(text, '\n')) {
        ++number;
        const std::string_view content = trim(line);
        const size_t indent = line.find_first_not_of(' ');
        if (content.empty() || content.starts_with('#') ||
            (block_parent != npos && indent > block_parent)) {
            continue;
        }
        block_parent = opens_block_scalar(line) ? line.find_first_not_of(" -") : npos;

        const bool tab = line[indent] == '\t';
        if ((tab || content.starts_with("\u00a0")) && slips.size() < max_slips) {
            slips.push_back({start.at(number, static_cast<int>(indent) + 1),
                             fmt::format("a {} indents this line; YAML needs plain spaces",
                                         tab ? "tab" : "no-break space")});
        }
    }
    return slips;
}

std::string colour_after_key(std::string_view text) {
    constexpr size_t longest_key = 100;
    text = text.substr(0, longest_key);
    const size_t colon = text.find_first_of(":\n");
    const size_t value = text.find_first_not_of(' ', colon + 1);
    if (colon == npos || text[colon] != ':' || value == npos) {
        return {};
    }
    return std::string(leading_colour(text.substr(value)));
}

std::string_view number_after(std::string_view value, std::string_view text) {
    const std::string_view rest = text.starts_with(value) ? text.substr(value.size(), 20) : "";
    const bool numbered = rest.starts_with(" #") && rest.find_first_of("0123456789") == 2;
    return numbered ? rest.substr(1, rest.find_first_of(" \n", 1) - 1) : "";
}

bool has_unclosed_quote(std::string_view text) {
    while (text.starts_with('&') || text.starts_with('!')) {  // an anchor or a tag
        text.remove_prefix(
            std::min(text.find_first_not_of(" \n", text.find_first_of(" \n")), text.size()));
    }
    if (!text.starts_with('"') && !text.starts_with('\'')) {
        return false;
    }
    const std::string_view escape = text.front() == '"' ? "\\" : "''";
    for (size_t at = 1; at < text.size(); ++at) {
        if (text.substr(at).starts_with(escape)) {
            ++at;
        } else if (text[at] == text.front()) {
            return false;
        }
    }
    return true;
}

bool lacks_colon(std::string_view text, size_t key) {
    constexpr size_t longest_key = 1024;  // YAML's own limit
    const size_t before = key == 0 ? npos : text.find_last_not_of(' ', key - 1);
    if (before != npos && text[before] == '?') {
        return false;  // An explicit key needs no value.
    }
    std::string_view line = text.substr(key, longest_key + 2);
    line = line.substr(0, line.find('\n'));
    const bool is_quoted = line.starts_with('"') || line.starts_with('\'');
    line.remove_prefix(is_quoted ? std::min(line.find(line.front(), 1), line.size()) : 0);
    const size_t colon = std::min(line.find(": "), line.find(":\t"));
    return colon == npos ? !line.ends_with(':') : line.find(" #") < colon;
}

std::string unquoted_colour_message(std::string_view colour) {
    return fmt::format("YAML takes an unquoted {0} for a comment; write \"{0}\" in quotes", colour);
}

std::vector<Problem> explain_syntax_error(std::string_view text, Problem error) {
    std::vector<Problem> causes;
    int number = 0;
    for (const std::string_view line : split(text, '\n')) {
        ++number;
        if (const auto slip = typed_slip(line);
            slip && causes.size() < max_slips && std::abs(number - error.location.line) <= 1) {
            causes.push_back(
                {error.location.at(number, count_characters(line.substr(0, slip->first)) + 1),
                 std::string(slip->second)});
        }
        if (const auto offset = swallowing_colour(line); offset && causes.size() < max_slips) {
            causes.push_back(
                {error.location.at(number, count_characters(line.substr(0, *offset)) + 1),
                 unquoted_colour_message(leading_colour(line.substr(*offset)))});
        }
    }
    if (causes.empty() || causes.front().location.line > error.location.line) {
        causes.push_back({std::move(error.location), in_plain_words(error.message)});
    }
    return causes;
}

}  // namespace vitrine::yaml
