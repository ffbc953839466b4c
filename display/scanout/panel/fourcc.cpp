#include "display/scanout/panel/fourcc.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

namespace vitrine::scanout {
namespace {

constexpr size_t fourcc_length = 4;

bool is_plain_fourcc(std::string_view text) {
    return !text.empty() && text.size() <= fourcc_length && !text.starts_with("0x") &&
           std::all_of(text.begin(), text.end(),
                       [](unsigned char letter) { return std::isalnum(letter) != 0; });
}

}  // namespace

std::string fourcc_name(uint32_t format) {
    std::string name;
    for (size_t i = 0; i < fourcc_length; ++i) {
        name += static_cast<char>(format >> (8 * i));
    }
    name.erase(name.find_last_not_of(' ') + 1);
    return is_plain_fourcc(name) ? name : fmt::format("{:#010x}", format);
}

// No format that a plane shows has small letters, so `xr24` can only mean XR24.
std::optional<uint32_t> parse_fourcc(std::string_view text) {
    if (!is_plain_fourcc(text)) {
        const std::optional<uint64_t> number = parse_hexadecimal(text);
        return number && *number <= UINT32_MAX ? std::optional<uint32_t>(*number) : std::nullopt;
    }
    uint32_t format = 0;
    for (size_t i = 0; i < fourcc_length; ++i) {
        format |= static_cast<uint32_t>(i < text.size() ? std::toupper(text[i]) : ' ') << (8 * i);
    }
    return format;
}

std::optional<uint64_t> parse_hexadecimal(std::string_view text) {
    if (!text.starts_with("0x") && !text.starts_with("0X")) {
        return std::nullopt;
    }
    uint64_t value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data() + 2, end, value, 16);
    return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

}  // namespace vitrine::scanout
