#include "base/unicode.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

namespace vitrine {
namespace {

using namespace std::string_view_literals;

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

bool is_surrogate(char32_t unit) {
    return unit >= 0xd800 && unit < 0xe000;
}

bool is_continuation(char byte) {
    return (byte & 0xc0) == 0x80;
}

std::string narrow(std::string_view bytes, const WideEncoding& encoding,
                   const FileLocation& start) {
    const size_t step = encoding.unit_size();
    std::string text;
    for (size_t offset = 0; offset < bytes.size(); offset += step) {
        char32_t unit = offset + step <= bytes.size() ? encoding.unit_at(bytes, offset) : 0xd800;
        if (unit >= 0xd800 && unit < 0xdc00 && offset + 2 * step <= bytes.size()) {
            const char32_t low = encoding.unit_at(bytes, offset + step);
            if (low >= 0xdc00 && low < 0xe000) {
                unit = 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
                offset += step;
            }
        }
        if (is_surrogate(unit) || unit > 0x10ffff) {
            throw BadInput(location_in(text, text.size(), start),
                           fmt::format("this UTF-{} file is damaged or cut short here", step * 8));
        }
        if (offset > 0 || unit != 0xfeff) {
            append_utf8(text, unit);
        }
    }
    return text;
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

}  // namespace

void append_utf8(std::string& text, char32_t code_point) {
    if (code_point < 0x80) {
        text += static_cast<char>(code_point);
        return;
    }
    const int trailing = 1 + (code_point >= 0x800 ? 1 : 0) + (code_point >= 0x10000 ? 1 : 0);
    text += static_cast<char>((0xff80 >> trailing) | (code_point >> (6 * trailing)));
    for (int i = trailing - 1; i >= 0; --i) {
        text += static_cast<char>(0x80 | ((code_point >> (6 * i)) & 0x3f));
    }
}

// Built in, because a small system may have no iconv tables. Outside this range it is Latin-1.
char32_t from_windows_1252(unsigned char byte) {
    constexpr std::u16string_view from_80 =
        u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
    return byte >= 0x80 && byte < 0xa0 ? from_80[byte - 0x80] : byte;
}

size_t valid_utf8_length(std::string_view bytes) {
    constexpr std::array<char32_t, 4> smallest{0, 0x80, 0x800, 0x10000};
    size_t offset = 0;
    while (offset < bytes.size()) {
        const auto lead = static_cast<unsigned char>(bytes[offset]);
        if (lead < 0x80) {
            ++offset;
            continue;
        }
        const size_t trailing = 1 + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
        if (lead < 0xc0 || lead > 0xf4 || offset + trailing >= bytes.size()) {
            return offset;
        }
        char32_t code_point = lead & (0x3fU >> trailing);
        for (const char byte : bytes.substr(offset + 1, trailing)) {
            if (!is_continuation(byte)) {
                return offset;
            }
            code_point = code_point << 6 | (byte & 0x3f);
        }
        if (code_point < smallest[trailing] || code_point > 0x10ffff || is_surrogate(code_point)) {
            return offset;
        }
        offset += trailing + 1;
    }
    return offset;
}

int count_characters(std::string_view utf8) {
    return static_cast<int>(utf8.size() - std::count_if(utf8.begin(), utf8.end(), is_continuation));
}

FileLocation location_in(std::string_view utf8, size_t offset, const FileLocation& start) {
    const std::string_view before = utf8.substr(0, offset);
    const auto lines = static_cast<int>(std::count(before.begin(), before.end(), '\n'));
    return start.at(lines + 1, count_characters(before.substr(before.rfind('\n') + 1)) + 1);
}

std::string decode_text(std::string_view bytes, const FileLocation& start) {
    const std::optional<WideEncoding> wide = wide_encoding_of(bytes);
    std::string text = wide ? with_unix_lines(narrow(bytes, *wide, start)) : with_unix_lines(bytes);

    constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
    while (text.starts_with(byte_order_mark)) {
        text.erase(0, byte_order_mark.size());
    }

    if (const size_t zero = text.find('\0'); zero != std::string::npos) {
        throw BadInput(location_in(text, zero, start),
                       "this is not a text file: it has a zero byte");
    }
    if (const size_t valid = valid_utf8_length(text); valid < text.size()) {
        throw BadInput(location_in(text, valid, start),
                       fmt::format("byte 0x{:02X} is not UTF-8, and the file does not say which "
                                   "code page it uses; save it as UTF-8",
                                   static_cast<unsigned char>(text[valid])));
    }
    return text;
}

}  // namespace vitrine
