#include "base/strings.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "base/unicode.h"

namespace vitrine {
namespace {

// Insertions, deletions, substitutions and swaps of neighbours each cost one.
size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<size_t> before_last(b.size() + 1);
    std::vector<size_t> last(b.size() + 1);
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);

    for (size_t i = 1; i <= a.size(); ++i) {
        std::swap(before_last, last);
        std::swap(last, row);
        row[0] = i;
        for (size_t j = 1; j <= b.size(); ++j) {
            const size_t substitution = last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            row[j] = std::min({last[j] + 1, row[j - 1] + 1, substitution});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], before_last[j - 2] + 1);
            }
        }
    }
    return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string lowercase(std::string_view text) {
    std::string result(text);
    for (char& letter : result) {
        if (letter >= 'A' && letter <= 'Z') {
            letter += 'a' - 'A';
        }
    }
    return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (size_t end = text.find(separator); end != std::string_view::npos;
         end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
    std::string result;
    for (const std::string& part : parts) {
        result += &part == parts.data() ? "" : separator;
        result += part;
    }
    return result;
}

std::optional<double> parse_number(std::string_view text) {
    text = trim(text);
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const char* const end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, value);
    if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

std::string escape_controls(std::string_view text) {
    std::string result;
    for (size_t i = 0; i < text.size(); ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        const auto next = static_cast<unsigned char>(i + 1 < text.size() ? text[i + 1] : 0);
        if (byte < 0x20 || byte == 0x7f) {
            result += fmt::format("\\x{:02x}", byte);
        } else if (byte == 0xc2 && next >= 0x80 && next < 0xa0) {
            result += fmt::format("\\x{:02x}", next);
            ++i;
        } else {
            result += text[i];
        }
    }
    return result;
}

std::string quote(std::string_view text) {
    constexpr size_t longest = 100;
    if (text.size() <= longest) {
        return fmt::format("'{}'", text);
    }
    return fmt::format("'{}...'", text.substr(0, valid_utf8_length(text.substr(0, longest))));
}

std::optional<std::string> closest(std::string_view typed,
                                   std::span<const std::string> candidates) {
    constexpr size_t longest_word = 64;
    const std::string word = lowercase(typed.substr(0, longest_word));
    size_t best_distance = word.size() / 3 + 1 + (word.size() < 3 ? 1 : 0);
    std::optional<std::string> best;
    for (const std::string& candidate : candidates) {
        const size_t distance = edit_distance(word, lowercase(candidate));
        if (distance < best_distance) {
            best_distance = distance;
            best = candidate;
        }
    }

    // People also qualify a name, as in `font_size` or `text-color`. The last part says most,
    // unless the whole is only one letter from a candidate.
    const size_t joint = word.find_last_of("_-");
    for (const std::string& candidate : candidates) {
        if ((!best || best_distance > 1) && joint != std::string::npos &&
            word.substr(joint + 1) == candidate) {
            best = candidate;
        }
    }
    return best;
}

std::string suggest(std::string_view typed, std::span<const std::string> candidates) {
    if (const auto match = closest(typed, candidates)) {
        return fmt::format("did you mean {}?", quote(*match));
    }
    return candidates.empty() ? "there are none" : "expected one of: " + join(candidates, ", ");
}

}  // namespace vitrine
