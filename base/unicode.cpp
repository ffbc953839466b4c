#include "base/unicode.h"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <vector>

#include "base/owned.h"

namespace vitrine {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";
constexpr const char* zero_byte_message = "this is not a text file: it has a zero byte";

struct WideEncoding {
    std::string_view byte_order_mark;
    bool big_endian;

    [[nodiscard]] size_t unit_size() const { return byte_order_mark.size(); }

    [[nodiscard]] char32_t unit_at(std::string_view bytes, size_t offset) const {
        char32_t unit = 0;
        for (size_t i = 0; i < unit_size(); ++i) {
            const size_t index = offset + (big_endian ? i : unit_size() - 1 - i);
            unit = unit << 8 | static_cast<unsigned char>(bytes[index]);
        }
        return unit;
    }

    void append_unit(std::string& bytes, char32_t unit) const {
        for (size_t i = 0; i < unit_size(); ++i) {
            bytes += static_cast<char>(unit >> 8 * (big_endian ? unit_size() - 1 - i : i));
        }
    }
};

// UTF-32 comes first, because its little-endian mark begins with UTF-16's.
constexpr std::array<WideEncoding, 4> wide_encodings{{
    {"\xff\xfe\0\0"sv, false},
    {"\0\0\xfe\xff"sv, true},
    {"\xff\xfe"sv, false},
    {"\xfe\xff"sv, true},
}};

// Without a mark, a wide encoding shows in the zero bytes of a first character from ASCII.
std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
    for (const WideEncoding& encoding : wide_encodings) {
        if (bytes.size() >= encoding.unit_size()) {
            const char32_t first = encoding.unit_at(bytes, 0);
            if (first == 0xfeff || (first > 0 && first < 0x80)) {
                return encoding;
            }
        }
    }
    return std::nullopt;
}

template <class Unit>
std::vector<Unit> units_of(std::string_view bytes, const WideEncoding& encoding) {
    std::vector<Unit> units;
    for (size_t offset = 0; offset + sizeof(Unit) <= bytes.size(); offset += sizeof(Unit)) {
        units.push_back(static_cast<Unit>(encoding.unit_at(bytes, offset)));
    }
    return units;
}

// If GLib meets a damaged character, the part before it is converted again, to find its line and
// column. These routines need no iconv tables.
template <class Unit>
std::string narrow(std::string_view bytes, const WideEncoding& encoding,
                   char* (*convert)(const Unit*, glong, glong*, glong*, GError**),
                   const FileLocation& start) {
    std::vector<Unit> units = units_of<Unit>(bytes, encoding);
    const size_t first = units.front() == 0xfeff ? 1 : 0;
    const auto ends_text = [](char32_t unit) {
        return unit == 0 || (sizeof(Unit) == 4 && g_unichar_validate(unit) == FALSE);
    };
    auto length = static_cast<glong>(std::ranges::find_if(units, ends_text) - units.begin());
    length -= static_cast<glong>(first);
    units.push_back(0);

    Owned<char, g_free> text;
    for (glong read = length; !text; length = read) {
        text.reset(convert(&units[first], length, &read, nullptr, nullptr));
        read = text ? read : std::min(read, length - 1);
    }
    const size_t end = first + length;
    if (end * sizeof(Unit) == bytes.size()) {
        return text.get();
    }
    const bool at_zero = end + 1 < units.size() && units[end] == 0;
    throw BadInput(
        location_in(text.get(), std::string_view::npos, start),
        at_zero ? zero_byte_message
                : fmt::format("this UTF-{} file is damaged or cut short here", sizeof(Unit) * 8));
}

std::string narrow(std::string_view bytes, const WideEncoding& encoding,
                   const FileLocation& start) {
    return encoding.unit_size() == 2 ? narrow<gunichar2>(bytes, encoding, g_utf16_to_utf8, start)
                                     : narrow<gunichar>(bytes, encoding, g_ucs4_to_utf8, start);
}

std::string with_unix_lines(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    for (size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r') {
            result += text[i];
        } else if (!text.substr(i).starts_with("\r\n")) {
            result += '\n';
        }
    }
    return result;
}

std::string with_line_ends_of(std::string_view text, std::string_view model) {
    std::multimap<std::string_view, std::string_view> ends_by_line;
    std::map<std::string_view, size_t> counts{{"\n", 0}};
    for (size_t end = 0; (end = model.find_first_of("\r\n")) != std::string_view::npos;) {
        const std::string_view ending = model.substr(end, model.substr(end, 2) == "\r\n" ? 2 : 1);
        ends_by_line.emplace(model.substr(0, end), ending);
        ++counts[ending];
        model.remove_prefix(end + ending.size());
    }
    const std::string_view usual =
        std::ranges::max_element(counts, {}, [](const auto& one) { return one.second; })->first;

    std::string result;
    for (size_t end = 0; (end = text.find('\n')) != std::string_view::npos;) {
        const std::string_view line = text.substr(0, end);
        const auto known = ends_by_line.lower_bound(line);
        const bool is_known = known != ends_by_line.end() && known->first == line;
        const std::string_view ending = is_known ? known->second : usual;

        // After a lone CR, the LF of an empty line would not count as a line end of its own.
        const bool would_join = line.empty() && result.ends_with('\r') && ending == "\n";
        result.append(line).append(would_join ? "\r" : ending);
        if (is_known) {
            ends_by_line.erase(known);
        }
        text.remove_prefix(end + 1);
    }
    return result.append(text);
}

std::string widen(const std::string& utf8, const WideEncoding& encoding) {
    std::string bytes;
    for (const char* at = utf8.c_str(); *at != '\0'; at = g_utf8_next_char(at)) {
        const char32_t code_point = g_utf8_get_char(at);
        if (encoding.unit_size() == 2 && code_point > 0xffff) {
            encoding.append_unit(bytes, 0xd800 + ((code_point - 0x10000) >> 10));
            encoding.append_unit(bytes, 0xdc00 + (code_point & 0x3ff));
        } else {
            encoding.append_unit(bytes, code_point);
        }
    }
    return bytes;
}

}  // namespace

void append_utf8(std::string& text, char32_t code_point) {
    std::array<char, 6> bytes{};
    text.append(bytes.data(), g_unichar_to_utf8(code_point, bytes.data()));
}

// This table is built in, because a small system may have no iconv tables. Outside this range it is
// Latin-1.
char32_t from_windows_1252(unsigned char byte) {
    constexpr std::u16string_view from_80 =
        u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
    return byte >= 0x80 && byte < 0xa0 ? from_80[byte - 0x80] : byte;
}

// GLib rejects a zero byte, though it is well-formed.
size_t valid_utf8_length(std::string_view bytes) {
    size_t length = 0;
    while (length < bytes.size()) {
        const char* end = nullptr;
        g_utf8_validate_len(bytes.data() + length, bytes.size() - length, &end);
        length = end - bytes.data();
        if (length == bytes.size() || *end != '\0') {
            break;
        }
        ++length;
    }
    return length;
}

// Positions are also counted in text that is not valid, which g_utf8_strlen does not allow.
int count_characters(std::string_view utf8) {
    return static_cast<int>(
        std::ranges::count_if(utf8, [](char byte) { return (byte & 0xc0) != 0x80; }));
}

FileLocation location_in(std::string_view utf8, size_t offset, const FileLocation& start) {
    const std::string_view before = utf8.substr(0, offset);
    const auto lines = static_cast<int>(std::count(before.begin(), before.end(), '\n'));
    return start.at(lines + 1, count_characters(before.substr(before.rfind('\n') + 1)) + 1);
}

std::string decode_text(std::string_view bytes, const FileLocation& start) {
    const std::optional<WideEncoding> wide = wide_encoding_of(bytes);
    std::string text = wide ? with_unix_lines(narrow(bytes, *wide, start)) : with_unix_lines(bytes);

    while (text.starts_with(utf8_mark)) {
        text.erase(0, utf8_mark.size());
    }

    if (const size_t zero = text.find('\0'); zero != std::string::npos) {
        throw BadInput(location_in(text, zero, start), zero_byte_message);
    }
    if (const size_t valid = valid_utf8_length(text); valid < text.size()) {
        throw BadInput(location_in(text, valid, start),
                       fmt::format("byte 0x{:02X} is not UTF-8, and the file does not say which "
                                   "code page it uses; save it as UTF-8",
                                   static_cast<unsigned char>(text[valid])));
    }
    return text;
}

std::string encode_like(std::string_view text, std::string_view model) {
    const std::optional<WideEncoding> wide = wide_encoding_of(model);
    if (!wide) {
        const size_t mark = model.starts_with(utf8_mark) ? utf8_mark.size() : 0;
        return std::string(model.substr(0, mark)) + with_line_ends_of(text, model.substr(mark));
    }
    const std::string bytes = widen(with_line_ends_of(text, narrow(model, *wide, {})), *wide);

    // Without a mark, the encoding is recognised only by a first character from ASCII.
    const bool needs_mark = model.starts_with(wide->byte_order_mark) ||
                            (!text.empty() && static_cast<unsigned char>(text.front()) >= 0x80);
    return needs_mark ? std::string(wide->byte_order_mark) + bytes : bytes;
}

}  // namespace vitrine
